using MathNet.Numerics.LinearAlgebra;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;

namespace QueueSim.Estimation.FitErrors;

/// <summary>How far estimates from a sample are out, if the fitted model is true.</summary>
internal static class StandardErrors
{
    // Beyond a factor of e either way, a first-order error means nothing more than "unknown".
    private const double MostError = 1;

    public static double Variation(Distribution law) => law.Mean > 0 ? Math.Sqrt(law.Variance) / law.Mean : 0;

    public static double Capped(double error) => error < MostError ? error : MostError;

    /// <summary>By the delta method, from the law's own skewness and kurtosis.</summary>
    public static FittedSpread? SpreadOf(
        string name,
        Distribution law,
        long count,
        Func<QueueModel, double, QueueModel> times
    )
    {
        var (mean, variance, cv) = (law.Mean, law.Variance, Variation(law));
        double third = law.Moment(3) - 3 * mean * variance - Math.Pow(mean, 3),
            fourth = law.Moment(4) - 4 * mean * third - 6 * mean * mean * variance - Math.Pow(mean, 4);
        double skewness = third / Math.Pow(variance, 1.5),
            kurtosis = fourth / (variance * variance);
        return !(cv > 1e-3 && double.IsFinite(cv)) ? null
            : double.IsFinite(kurtosis)
                ? new(
                    name,
                    skewness / (2 * cv) - 1,
                    Capped(Math.Sqrt(Math.Max(0, kurtosis - 1 - skewness * skewness) / (4 * count))),
                    times
                )
            : new(name, 0, MostError, times);
    }

    /// <summary>The variance of a long count of customers over its mean.</summary>
    public static double Dispersion(Arrivals arrivals)
    {
        double epochs = arrivals switch
        {
            RenewalArrivals renewal => Math.Pow(Variation(renewal.Gap.Distribution), 2),
            MarkovModulatedArrivals modulated => Dispersion(modulated),
            _ => 1,
        };
        return arrivals.Batch?.Distribution is { } batch ? epochs * batch.Mean + batch.Variance / batch.Mean : epochs;
    }

    // Poisson's equation for the chain gives the variance that its swings add.
    private static double Dispersion(MarkovModulatedArrivals arrivals)
    {
        var chain = new ContinuousMarkovChain(arrivals.Switching);
        var shares = Vector<double>.Build.DenseOfEnumerable(chain.Stationary);
        var rates = Vector<double>.Build.DenseOfEnumerable(arrivals.Rates);
        var excess = rates - shares * rates;
        double pace = arrivals.SwitchRate();
        var system = Matrix<double>.Build.Dense(shares.Count, shares.Count, (from, to) =>
            pace * shares[to] + (from == to ? chain.LeavingRate(from) : -arrivals.Switching[from][to])
        );
        return pace > 0 ? 1 + 2 * shares.PointwiseMultiply(excess) * system.Solve(excess) / (shares * rates) : 1;
    }
}
