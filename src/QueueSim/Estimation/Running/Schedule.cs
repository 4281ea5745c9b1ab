using System.Numerics;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.Running;

/// <summary>Cuts a cohort's work into rounds of units, by the scenario alone.</summary>
/// <param name="cohort">The cohort.</param>
/// <param name="pace">Its slowest model's pace; null unless its units are chains of the steady state.</param>
/// <param name="isRandom">False if one unit says all.</param>
internal sealed class Schedule(Cohort cohort, Pace? pace, bool isRandom)
{
    /// <summary>Fewer units than this say too little about their own spread.</summary>
    public const int LeastUnits = 32;

    private const double FirstRoundCustomers = 1 << 14;
    private const double LongestChain = 1 << 18;

    // Under a power tail the start is forgotten only as a power of time, so the warm-up grows with the run.
    private readonly bool hasPowerTail = cohort.Rigs.Exists(rig =>
        ModelFeatures.Laws(rig.Model).Exists(law => double.IsFinite(law.Distribution.TailIndex))
    );

    public Cohort Cohort => cohort;

    public Pace? Pace => pace;

    public bool IsRandom => isRandom;

    /// <summary>How many nearly independent chances the run has had to see an event.</summary>
    public double Trials => pace is null ? cohort.Paths : Math.Max(cohort.Counted / pace.Stretch, cohort.Units);

    public Round First()
    {
        if (pace is not null)
        {
            double customers = Math.Max(pace.WarmUp, pace.Stretch) * cohort.CustomersPerPath;
            double length = Math.Max(pace.WarmUp, 4 * pace.Stretch) * (customers > 1 << 15 ? 1 : 3);
            return isRandom
                ? new(LeastUnits, Along(length))
                : new(1, Along(Math.Max(length, 4 * LongestChain / cohort.CustomersPerPath)));
        }

        double cost = cohort.UnitSize * Math.Max(cohort.CustomersPerPath, 1);
        double units =
            cost < 1 << 12
                ? Math.Max(FirstRoundCustomers / cost, cohort.UnitSize > 2 ? LeastUnits : Rig.Groups)
                : LeastUnits;
        return new(isRandom ? Whole(units) : 1, null);
    }

    /// <summary>A round that makes the run so many times as large.</summary>
    public Round Grow(double factor)
    {
        if (cohort.Course is null || cohort.Units < Rig.Groups)
        {
            long units = Whole(cohort.Units * factor);
            return new((cohort.Course is null ? units : Math.Min(units, Rig.Groups)) - cohort.Units, cohort.Course);
        }

        return Chains(
            cohort.Counted * (factor - 1) / cohort.UnitSize,
            Rig.Groups,
            shortest: Math.Max(pace!.WarmUp, pace.Stretch)
        );
    }

    /// <summary>The one round of a run of a fixed size.</summary>
    public Round Fixed(RunSettings run)
    {
        if (pace is null)
        {
            double wanted = run.Replications ?? run.Customers!.Value / cohort.CustomersPerPath;
            return new(isRandom ? (long)Math.Max(Math.Ceiling(wanted / cohort.UnitSize), 1) : 1, null);
        }

        double steps = run.Customers!.Value / cohort.CustomersPerPath / cohort.UnitSize,
            affordable = steps / (4 * Math.Max(pace.WarmUp, 4 * pace.Stretch));
        int chains = isRandom
            ? (int)Math.Clamp(BitOperations.RoundUpToPowerOf2((ulong)affordable + 1) / 2, LeastUnits, Rig.Groups)
            : 1;
        return Chains(steps, chains, shortest: 1);
    }

    /// <summary>A small round of about so many customers, in so many chains if it is of the steady state.</summary>
    public Round Pilot(long customers, int chains) =>
        pace is null
            ? new(
                isRandom
                    ? Whole(
                        Math.Clamp(
                            customers / (cohort.UnitSize * Math.Max(cohort.CustomersPerPath, 1)),
                            Observer.Lanes,
                            1 << 20
                        )
                    )
                    : 1,
                null
            )
            : new(chains, Along(Math.Max(customers / cohort.CustomersPerPath / chains, pace.WarmUp)));

    /// <summary>Whole bundles of lanes at first, and then the same number for every group.</summary>
    private static long Whole(double units)
    {
        int step = units > Rig.Groups ? Rig.Groups : Observer.Lanes;
        return (long)Math.Ceiling(units / step) * step;
    }

    private Round Chains(double steps, int across, long shortest)
    {
        double longest = Math.Max(
            (hasPowerTail ? 16 : 1) * LongestChain / cohort.CustomersPerPath,
            16.0 * Math.Max(pace!.WarmUp, pace.Stretch)
        );
        double rows = isRandom ? Math.Ceiling(steps / across / longest) : 1;
        return new((long)rows * across, Along(Math.Clamp(steps / across / rows, shortest, longest)));
    }

    private Course Along(double length)
    {
        var period = Traffic.Of(cohort.Rigs[0].Model).Period;
        long cycle = period is null ? Cycle() : 1,
            whole = (long)Math.Ceiling(length / cycle) * cycle;
        long warmUp = hasPowerTail && !pace!.IsGiven ? Math.Max(pace.WarmUp, whole / 8) : pace!.WarmUp;
        return new(
            warmUp,
            whole,
            (int)Math.Clamp(whole / Math.Max(pace.Stretch, 256 / cohort.CustomersPerPath), 1, 1 << 20),
            period
        );
    }

    /// <summary>
    /// The customers after which sequences and fixed batches repeat. A chain counts whole cycles, or it would favour
    /// some of their values.
    /// </summary>
    private long Cycle()
    {
        long cycle = 1;
        foreach (var model in cohort.Rigs.Select(rig => rig.Model))
        {
            double batch = model.Classes is [{ Arrivals.Batch: { IsRandom: false } sizes }]
                ? sizes.Sequence?.Sum() ?? sizes.Distribution.Mean
                : 1;
            ModelFeatures.Laws(model).ForEach(law => cycle = CommonMultiple(cycle, law.Sequence?.Count ?? 1));
            cycle = CommonMultiple(cycle, (long)Math.Max(batch, 1));
        }

        return cycle;
    }

    /// <summary>The least common multiple, or the cycle as it was if that is too long.</summary>
    private static long CommonMultiple(long cycle, long length)
    {
        var (divisor, rest) = (cycle, length);
        while (rest > 0)
        {
            (divisor, rest) = (rest, divisor % rest);
        }

        return length / divisor <= (1 << 24) / cycle ? length / divisor * cycle : cycle;
    }
}
