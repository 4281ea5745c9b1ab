using System.Numerics;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>Cuts a sample's work into rounds of units, by the scenario alone.</summary>
/// <param name="sample">The sample.</param>
/// <param name="scales">Its slowest model's scales; null unless its units are chains of the steady state.</param>
/// <param name="isRandom">False if one unit says all.</param>
internal sealed class SampleSizes(PairedSample sample, TimeScales? scales, bool isRandom)
{
    /// <summary>Fewer units than this say too little about their own spread.</summary>
    public const int LeastUnits = 32;

    // A first round of about a millisecond, in enough units to fill the groups if that costs little more.
    private const double FirstRoundCustomers = 1 << 14;
    private const double CheapUnit = 1 << 12;

    // A chain is short enough to lose at a time limit, but long enough to spend little on its warm-up.
    private const double LongestChain = 1 << 18;
    private const double WarmUpsInLongestChain = 16;

    // Each chain holds about one oversampled draw at most, so more and shorter ones are worth their warm-ups.
    private const double WarmUpsInOversampledChain = 4;

    // For their sake even a small run of a fixed size may spend this many customers on warm-ups.
    private const double SpareCustomers = 1 << 21;

    // Past this many customers in a warm-up, the first round is kept as short as will do: it may well be the last.
    private const double CostlyWarmUp = 1 << 15;

    // A shorter stretch would cost more to fit than to simulate.
    private const double ShortestStretch = 256;

    // A regression on many controls wants this many rows for each. Beyond that, rows grow until they cost little.
    private const double RowsForAControl = 32;
    private const double ShortestRow = 24;
    private const double RowForItsCost = 2;

    // Under a power tail the start is forgotten only as a power of time, so the warm-up grows with the run.
    private readonly bool hasPowerTail = sample.Collectors.Exists(collector =>
        ModelFeatures.Laws(collector.Model).Exists(law => double.IsFinite(law.Distribution.TailIndex))
    );

    public PairedSample Sample => sample;

    public TimeScales? Scales => scales;

    public bool IsRandom => isRandom;

    /// <summary>How many nearly independent chances the run has had to see an event.</summary>
    public double Trials => scales is null ? sample.Paths : Math.Max(sample.Counted / scales.Stretch, sample.Units);

    public Round First()
    {
        if (scales is not null)
        {
            double length =
                Math.Max(scales.WarmUp, scales.Stretch) * sample.CustomersPerPath > CostlyWarmUp
                    ? Math.Max(scales.WarmUp / 2, 2 * scales.Stretch)
                    : 3 * Math.Max(scales.WarmUp, 4 * scales.Stretch);
            return isRandom
                ? new(LeastUnits, Along(length, LeastUnits))
                : new(1, Along(Math.Max(length, 4 * LongestChain / sample.CustomersPerPath), 1));
        }

        double cost = sample.UnitSize * Math.Max(sample.CustomersPerPath, 1);
        double units =
            cost < CheapUnit
                ? Math.Max(FirstRoundCustomers / cost, sample.UnitSize > 2 ? LeastUnits : Collector.Groups)
                : LeastUnits;
        return new(isRandom ? Whole(units) : 1, null);
    }

    /// <summary>A round that makes the run so many times as large.</summary>
    public Round Grow(double factor)
    {
        if (sample.Layout is not { } last)
        {
            return new(Whole(sample.Units * factor) - sample.Units, null);
        }

        double steps = sample.Counted * (factor - 1) / sample.UnitSize;
        long shortest = Math.Max(scales!.WarmUp, scales.Stretch);
        if (sample.Units >= Collector.Groups)
        {
            return Chains(steps, Collector.Groups, shortest);
        }

        long length = Math.Max(last.Length, shortest);
        long chains = Math.Min(Whole(steps / length), Collector.Groups - sample.Units);
        return new(chains, Along(length, chains));
    }

    /// <summary>The one round of a run of a fixed size.</summary>
    public Round Fixed(RunSettings run)
    {
        if (scales is null)
        {
            double wanted = run.Replications ?? run.Customers!.Value / sample.CustomersPerPath;
            return new(isRandom ? (long)Math.Max(Math.Ceiling(wanted / sample.UnitSize), 1) : 1, null);
        }

        double steps = run.Customers!.Value / sample.CustomersPerPath / sample.UnitSize,
            affordable = steps / (4 * Math.Max(scales.WarmUp, 4 * scales.Stretch));
        int chains = isRandom
            ? (int)Math.Clamp(BitOperations.RoundUpToPowerOf2((ulong)affordable + 1) / 2, LeastUnits, Collector.Groups)
            : 1;
        var round = Chains(steps, chains, shortest: 1);
        double spare = Math.Max(steps, SpareCustomers / sample.CustomersPerPath);
        return isRandom && Collector.Groups * scales.WarmUp <= spare && sample.WouldOversample(round)
            ? Chains(steps, Collector.Groups, shortest: 1)
            : round;
    }

    /// <summary>A small round of about so many customers, in so many chains if it is of the steady state.</summary>
    public Round Pilot(long customers, int chains) =>
        scales is null
            ? new(
                isRandom
                    ? Whole(
                        Math.Clamp(
                            customers / (sample.UnitSize * Math.Max(sample.CustomersPerPath, 1)),
                            Observer.Lanes,
                            1 << 20
                        )
                    )
                    : 1,
                null
            )
            : new(chains, Along(Math.Max(customers / sample.CustomersPerPath / chains, scales.WarmUp), chains));

    /// <summary>Whole bundles of lanes at first, and then the same number for every group.</summary>
    private static long Whole(double units)
    {
        int step = units > Collector.Groups ? Collector.Groups : Observer.Lanes;
        return (long)Math.Ceiling(units / step) * step;
    }

    private Round Chains(double steps, int across, long shortest)
    {
        double warmUp = Math.Max(scales!.WarmUp, scales.Stretch),
            longest = sample.IsOversampling
                ? WarmUpsInOversampledChain * warmUp
                : Math.Max(
                    (hasPowerTail ? WarmUpsInLongestChain : 1) * LongestChain / sample.CustomersPerPath,
                    WarmUpsInLongestChain * warmUp
                );
        double rows = isRandom ? Math.Ceiling(steps / across / longest) : 1;
        return new((long)rows * across, Along(Math.Clamp(steps / across / rows, shortest, longest), rows * across));
    }

    private ChainLayout Along(double length, double chains)
    {
        var period = Traffic.Of(sample.Collectors[0].Model).Period;
        long cycle = period is null ? Cycle() : 1,
            whole = (long)Math.Ceiling(length / cycle) * cycle;
        long warmUp = hasPowerTail && !scales!.IsGiven ? Math.Max(scales.WarmUp, whole / 8) : scales!.WarmUp;
        double stretch = Math.Max(scales.Stretch, ShortestStretch / sample.CustomersPerPath);
        if (period is null && sample.Collectors.Max(collector => collector.RowLength) > 0)
        {
            // Such controls cancel a row's ends, so rows may be short; but each costs the square of their number.
            double controls = sample.Collectors.Max(collector => collector.Columns);
            stretch = Math.Clamp(
                (sample.Counted + whole * chains) / (RowsForAControl * controls),
                ShortestRow,
                Math.Max(ShortestStretch, RowForItsCost * controls)
            );
        }

        return new(warmUp, whole, (int)Math.Clamp(whole / stretch, 1, 1 << 20), period);
    }

    /// <summary>
    /// The customers after which sequences and fixed batches repeat. A chain counts whole cycles, or it would favour
    /// some of their values.
    /// </summary>
    private long Cycle()
    {
        long cycle = 1;
        foreach (var model in sample.Collectors.Select(collector => collector.Model))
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
