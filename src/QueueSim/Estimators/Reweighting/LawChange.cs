using QueueSim.Estimation.RareInputs;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimators.Reweighting;

/// <summary>One law that is simulated, and the law that another policy has in its place.</summary>
/// <param name="Purpose">What its values are.</param>
/// <param name="Class">The index of the class that draws them.</param>
/// <param name="Station">The index of the station where it does; for arrivals, its entry.</param>
/// <param name="Simulated">The first policy's law.</param>
/// <param name="Wanted">The other policy's.</param>
internal sealed record LawChange(Purpose Purpose, int Class, int Station, Law Simulated, Law Wanted)
{
    private const int MostBreaks = 4096;

    /// <summary>
    /// What turns a logged draw into a value: the engine draws the gaps of a Poisson process with mean 1.
    /// </summary>
    public double Scale { get; init; } = 1;

    private Distribution From => Simulated.Distribution;

    private Distribution To => Wanted.Distribution;

    public double LogRatio(double value) => LogOf(To.Density(value), From.Density(value));

    /// <summary>For a value of which it matters only that it is above a limit.</summary>
    public double LogRatioAbove(double limit) => LogOf(To.Survival(limit), From.Survival(limit));

    /// <summary>The rest of a sentence that starts with the law's name, or null if the ratio exists.</summary>
    public string? Objection() =>
        !Simulated.IsIndependent || !Wanted.IsIndependent
            ? "is a sequence or is autocorrelated, so its values have no likelihoods of their own"
        : IsMixed(From) || IsMixed(To) ? "mixes single values with a continuous law, so it has no density"
        : From.IsDiscrete != To.IsDiscrete || To.Minimum < From.Minimum || To.Maximum > From.Maximum || FillsAHole()
            ? "has values that the first policy's law cannot give (put the wider law first)"
        : OutrunsTail()
            ? "has rare large values that the first policy's law all but never gives (put the wider law first)"
        : null;

    /// <summary>
    /// ln E(ratio²) for one draw, which is the mean ratio under the wanted law. Its outer millionths are left out,
    /// so a variance that is infinite only through them counts as large.
    /// </summary>
    public double LogSecondMoment()
    {
        const int Points = 400;
        const double Reach = 13.8;
        double sum = 0,
            total = 0;
        for (int i = 0; i < Points; i++)
        {
            double p = 1 / (1 + Math.Exp(Reach * (1 - (2 * i + 1.0) / Points)));
            (sum, total) = (sum + p * (1 - p) * Math.Exp(LogRatio(To.Quantile(p))), total + p * (1 - p));
        }

        return Math.Log(
            To.Numeric.Points is { } points ? points.Expect(value => Math.Exp(LogRatio(value))) : sum / total
        );
    }

    /// <summary>At the edge of a law both densities can vanish or be infinite; such a draw tells nothing.</summary>
    private static double LogOf(double wanted, double simulated) =>
        Math.Log(wanted / simulated) is var log && !double.IsNaN(log) && simulated > 0 ? log : 0;

    private static IEnumerable<double> Marks(Distribution law) =>
        law.Breaks(law.Minimum, law.Maximum).Take(MostBreaks).Concat([law.Minimum, law.Maximum]).Where(double.IsFinite);

    private static bool IsMixed(Distribution law) =>
        !law.IsDiscrete && Marks(law).Any(x => x == 0 ? law.Cdf(0) > 0 : law.Between(Math.BitDecrement(x), x) > 1e-6);

    /// <summary>Whether a part of the wanted tail that could move a mean wait is beyond any run's reach.</summary>
    private bool OutrunsTail()
    {
        const double LeastShareOfSquares = 1e-3;
        const double MostRatio = 1e4;
        var tail = LawTail.Of(To);
        double usual = Math.Pow(tail[0], 2);
        return Enumerable
            .Range(tail.FirstOutlying, LawTail.Slices - tail.FirstOutlying)
            .Any(slice =>
                LawTail.ChanceOf(slice) * tail[slice] * tail[slice] > LeastShareOfSquares * usual
                && MostRatio * From.Survival(Math.BitDecrement(tail[slice])) < LawTail.ChanceOf(slice)
            );
    }

    private bool FillsAHole()
    {
        if (To.IsDiscrete)
        {
            return To.Numeric.Points is not { } points || points.Values.Any(value => From.Density(value) == 0);
        }

        double[] marks = [.. Marks(From).Order()];
        return marks
            .Zip(marks.Skip(1))
            .Any(gap => From.Between(gap.First, gap.Second) == 0 && To.Between(gap.First, gap.Second) > 0);
    }
}
