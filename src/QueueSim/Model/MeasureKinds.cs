using static QueueSim.Model.MeasureKind;

namespace QueueSim.Model;

/// <summary>What a measure's value is expressed in.</summary>
internal enum Dimension
{
    Time,
    Share,
    Count,
    Rate,
    Money,
}

/// <summary>Facts about each kind of measure.</summary>
internal static class MeasureKinds
{
    public static string Keyword(this MeasureKind kind)
    {
        string name = kind.ToString();
        return char.ToLowerInvariant(name[0]) + name[1..];
    }

    public static bool IsQuantile(this MeasureKind kind) => kind is WaitQuantile or SojournQuantile;

    public static bool TakesThreshold(this MeasureKind kind) =>
        kind is ServedWithin or WaitExceeds or SojournExceeds or ServiceLevel or LastWaitExceeds;

    public static bool TakesArgument(this MeasureKind kind) => kind.IsQuantile() || kind.TakesThreshold();

    public static bool IsTimeAverage(this MeasureKind kind) =>
        kind is MeanQueueLength or MeanInSystem or Throughput or Utilization;

    /// <summary>Whether it is about the servers of a station or a pool, and not about customers.</summary>
    public static bool IsOfServers(this MeasureKind kind) => kind is Utilization or MeanServers or Availability;

    public static bool IsDeviation(this MeasureKind kind) => kind is WaitSd or SojournSd;

    public static bool IsTotal(this MeasureKind kind) =>
        kind is MeasureKind.Arrivals or Lost or Abandoned or TotalWait or TotalSojourn or OwnTotal;

    public static bool IsOwn(this MeasureKind kind) => kind is OwnMean or OwnShare or OwnTotal;

    /// <summary>Whether it is read once, at the end of a replication.</summary>
    public static bool IsFinal(this MeasureKind kind) =>
        kind is LastWait or LastWaitExceeds or Makespan or InSystemAtClose or Overtime or MaxWait;

    public static bool MoreIsBetter(this MeasureKind kind) =>
        kind is ServedWithin or ServiceLevel or Throughput or Utilization or MeasureKind.Arrivals or Availability;

    public static Dimension DimensionOf(this MeasureKind kind) =>
        kind switch
        {
            _ when kind.TakesThreshold() => Dimension.Share,
            LossProbability or AbandonProbability or Utilization or Availability => Dimension.Share,
            MeanQueueLength or MeanInSystem or MeasureKind.Arrivals or Lost or Abandoned or InSystemAtClose =>
                Dimension.Count,
            MeanServers or MeanAttempts => Dimension.Count,
            Cost => Dimension.Money,
            OwnShare => Dimension.Share,
            OwnMean or OwnTotal => Dimension.Count,
            Throughput => Dimension.Rate,
            _ => Dimension.Time,
        };
}
