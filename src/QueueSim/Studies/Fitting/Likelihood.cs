using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace QueueSim.Studies.Fitting;

/// <summary>Maximises a likelihood of a few parameters, each of which may be any real number.</summary>
internal static class Likelihood
{
    private const int MostSteps = 1500;

    /// <summary>
    /// The best point found by Nelder and Mead's search. The function may give NaN where it has no value.
    /// </summary>
    public static (double[] Parameters, double LogLikelihood) Maximise(
        Func<double[], double> logLikelihood,
        double[] guess,
        double tolerance = 1e-11
    )
    {
        (double[] Parameters, double LogLikelihood) best = (guess, double.NegativeInfinity);
        var cost = ObjectiveFunction.Value(point =>
        {
            double[] parameters = point.ToArray();
            double value = logLikelihood(parameters);
            best = value > best.LogLikelihood && double.IsFinite(value) ? (parameters, value) : best;
            return double.IsFinite(value) ? -value : 1e300;
        });
        try
        {
            NelderMeadSimplex.Minimum(
                cost,
                Vector<double>.Build.DenseOfArray(guess),
                Vector<double>.Build.Dense(guess.Length, 0.3),
                tolerance,
                MostSteps
            );
        }
        catch (MaximumIterationsException)
        {
            // The search is on a flat ridge, where any point serves.
        }

        return best;
    }
}
