using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Simulation;

/// <summary>Says which times are one instant: those that differ only by rounding.</summary>
/// <param name="Slack">What sums of a model's durations may be out by, apart from the clock's own last bits.</param>
internal readonly record struct Instant(double Slack)
{
    /// <summary>One plus four units in the last place.</summary>
    public const double Stretch = 1 + 1.0 / (1L << 50);

    private const double HorizonsInReach = 16;

    /// <summary>A time beyond which no threshold or close is compared with the clock.</summary>
    private double Reach { get; init; } = double.PositiveInfinity;

    public static Instant For(QueueModel model)
    {
        double shortest = double.PositiveInfinity;
        foreach (var law in ModelFeatures.Laws(model))
        {
            double typical = law.Distribution.IsDiscrete ? law.Distribution.Mean : law.Distribution.Quantile(0.5);
            shortest = typical > 0 ? Math.Min(shortest, typical) : shortest;
        }

        foreach (var customerClass in model.Classes)
        {
            shortest = customerClass.Arrivals is PoissonArrivals poisson
                ? Math.Min(shortest, 1 / poisson.Rate.Peak)
                : shortest;
        }

        double slack = double.IsFinite(shortest) ? 1e-9 * shortest : 0;
        return new(slack)
        {
            Reach = Math.Max(HorizonsInReach * Traffic.Of(model).ExpectedDuration, slack / (Stretch - 1)),
        };
    }

    /// <summary>The latest time that is still the same instant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double End(double time) => Math.FusedMultiplyAdd(time, Stretch, Slack);

    /// <summary>The earliest time that is already the same instant.</summary>
    public double Start(double time) => double.IsFinite(time) ? time - Tolerance(time) : time;

    /// <summary>By how much durations that end near a time may be out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tolerance(double time) => End(time) - time;

    /// <summary>The same for all the visits up to a time, so that one who stays for ages blurs nobody else's.</summary>
    public double ToleranceUpTo(double time) => Tolerance(Math.Min(time, Reach));
}
