using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Theory;

namespace QueueSim.Estimation.RareInputs;

/// <summary>How much one replication, or one chain with its warm-up, is expected to hold.</summary>
internal sealed class PathExtent
{
    // A class's count is taken to stay within this many standard deviations, and this much more for what is rough.
    private const double Deviations = 3;
    private const double Slack = 1.1;
    private const double BusyDayChance = 1e-3;

    private readonly QueueModel model;
    private readonly Traffic traffic;
    private readonly bool hasFixedCount;

    public PathExtent(QueueModel model, ChainLayout? layout)
    {
        (this.model, traffic) = (model, Traffic.Of(model));
        double steps = layout?.EndOf(layout.Stretches) ?? 0;
        Duration = layout is null ? traffic.ExpectedDuration : steps * (layout.Period ?? 1 / traffic.ArrivalRate);
        Customers = layout is null ? traffic.ExpectedCustomers : Duration * traffic.ArrivalRate;
        CountedShare = layout is null ? 1 : layout.Length / steps;
        hasFixedCount = model.Classes.Count == 1 && (model.Horizon is FirstCustomers || layout is { Period: null });
    }

    public double Duration { get; }

    public double Customers { get; }

    /// <summary>The share that is counted. Some measures feel a draw only if it falls there.</summary>
    public double CountedShare { get; }

    public double CustomersOf(int cls) =>
        model.Classes.Count == 1 ? Customers
        : model.Horizon is SteadyState ? traffic.ClassRate(cls) * Duration
        : (cls == 0 ? model.Initial : 0)
            + (
                model.Classes[cls].Arrivals is PopulationArrivals members
                    ? members.Size + traffic.ClassRate(cls) * Duration
                    : model.Classes[cls].Arrivals.ExpectedBefore(Duration)
            );

    /// <summary>The number below which nearly all of a class's customers, or its arrival times, lie.</summary>
    public long PositionsOf(int cls, bool ofBatches = false)
    {
        var arrivals = model.Classes[cls].Arrivals;
        double batch = Math.Max(arrivals?.MeanBatch() ?? 1, double.Epsilon),
            count = CustomersOf(cls) / (ofBatches ? batch : 1);
        if (arrivals?.Batch is null && (hasFixedCount || arrivals is null or TraceArrivals { Volume: 1 }))
        {
            return (long)Math.Max(Math.Ceiling(count * (1 - 1e-12)), 1);
        }

        count *= arrivals switch
        {
            PoissonArrivals { RateFactor.Distribution: { Mean: > 0 } factor } => Math.Max(
                factor.SurvivalQuantile(BusyDayChance) / factor.Mean,
                1
            ),
            _ => 1,
        };
        return Bound(count, ofBatches ? 1 : Math.Max(batch, 1));
    }

    /// <summary>The same for any count with a given mean, of things that come in clumps of a given size.</summary>
    public static long Bound(double count, double clump = 1) =>
        (long)Math.Clamp(Math.Ceiling(Slack * count + Deviations * Math.Sqrt(count * clump)), 1, int.MaxValue);
}
