using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Feeds;

/// <summary>What the ways to draw a Poisson process share: the rate, and its factor for this path.</summary>
internal abstract class PoissonEpochs(PoissonArrivals arrivals, string name, PathInputs inputs) : Epochs
{
    private readonly Draws? factors = arrivals.RateFactor is null
        ? null
        : inputs.Open(new(Purpose.RateFactor, name), arrivals.RateFactor);
    private double factor = 1;

    public override double RateFactor => factor;

    protected RateFunction Rate { get; } = arrivals.Rate;

    public override void Begin() => factor = factors?[0] ?? 1;
}

/// <summary>A process of rate 1, mapped through the inverse of the rate's integral.</summary>
internal sealed class InvertedEpochs(PoissonArrivals arrivals, string name, PathInputs inputs)
    : PoissonEpochs(arrivals, name, inputs)
{
    private readonly Draws gaps = inputs.Open(new(Purpose.Gap, name), UnitExponential);
    private long drawn;
    private double clock;

    public override void Begin()
    {
        base.Begin();
        (drawn, clock) = (0, 0);
    }

    public override void Fill(Span<double> times, Span<double> draws)
    {
        gaps.Fill(drawn, draws);
        drawn += draws.Length;
        bool isConstant = Rate.SettlesAt == 0;
        double scale = 1 / (RateFactor * (isConstant ? Rate.LongRunRate : 1)),
            sum = clock;
        for (int i = 0; i < draws.Length; i++)
        {
            times[i] = sum += draws[i] * scale;
        }

        clock = sum;
        if (!isConstant)
        {
            Rate.InverseIntegrals(times);
        }
    }
}

/// <summary>Thinning, with the candidates and their chances drawn from streams of their own.</summary>
internal sealed class ThinnedEpochs(PoissonArrivals arrivals, string name, double end, PathInputs inputs)
    : PoissonEpochs(arrivals, name, inputs)
{
    private readonly Draws gaps = inputs.Open(new(Purpose.Gap, name), UnitExponential);
    private readonly Draws chances = inputs.Open(new(Purpose.Acceptance, name));
    private Thinning candidates;

    public override void Begin()
    {
        base.Begin();
        candidates = new(Rate, RateFactor > 0 ? 0 : double.PositiveInfinity, end);
    }

    public override void Fill(Span<double> times, Span<double> draws)
    {
        draws.Fill(double.NaN);
        foreach (ref double next in times)
        {
            while (candidates.TryMove(gaps.Next() / RateFactor) && !candidates.Keeps(chances.Next())) { }

            next = candidates.Time;
        }
    }
}

/// <summary>
/// A Poisson count for the whole horizon, then that many sorted times. With no close, the same for one stretch after
/// another.
/// </summary>
internal sealed class CountedEpochs(PoissonArrivals arrivals, string name, double end, PathInputs inputs)
    : PoissonEpochs(arrivals, name, inputs)
{
    private const double OpenEndedMean = 64;

    private readonly Draws spacings = inputs.Open(new(Purpose.Gap, name), UnitExponential);
    private readonly Draws counts = inputs.Open(new(Purpose.Count, name));
    private PoissonDistribution? count;
    private double mean,
        stretchEnd,
        rest;
    private long left;

    public override void Begin()
    {
        base.Begin();
        double expected = double.IsFinite(end) ? Rate.Integral(end) * RateFactor : OpenEndedMean;
        if (expected != mean)
        {
            (mean, count) = (expected, expected > 0 ? new PoissonDistribution(expected) : null);
        }

        (stretchEnd, left) = (0, 0);
    }

    public override void Fill(Span<double> times, Span<double> draws)
    {
        draws.Fill(double.NaN);
        foreach (ref double next in times)
        {
            while (left == 0 && count is not null && (stretchEnd == 0 || !double.IsFinite(end)))
            {
                (left, stretchEnd, rest) = ((long)count.Quantile(counts.Next()), stretchEnd + mean, mean);
            }

            // The least of n uniforms leaves the share exp(-E / n) above it, so no sort and no memory are needed.
            next =
                left == 0
                    ? double.PositiveInfinity
                    : Rate.InverseIntegral((stretchEnd - (rest *= Math.Exp(-spacings.Next() / left--))) / RateFactor);
        }
    }
}
