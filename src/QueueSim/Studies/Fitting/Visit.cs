using QueueSim.Model;
using QueueSim.Simulation;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Studies.Fitting;

/// <summary>A customer in a log or on a simulated path, so that both are measured in the same way.</summary>
/// <param name="Time">When it came, in the log's time.</param>
/// <param name="Class">Its class's name.</param>
/// <param name="Wait">How long it waited.</param>
/// <param name="Service">How long it was served; 0 if it was not.</param>
/// <param name="GaveUp">Whether it abandoned.</param>
internal readonly record struct Visit(double Time, string Class, double Wait, double Service, bool GaveUp)
{
    /// <summary>What a log of waits shows.</summary>
    public static IReadOnlyList<MeasureKind> Kinds { get; } =
    [
        MeanWait,
        MeanServedWait,
        WaitExceeds,
        WaitQuantile,
        ServedWithin,
        ServiceLevel,
        AbandonProbability,
        MeanSojourn,
        SojournExceeds,
        SojournQuantile,
    ];

    public static Visit[] Of(LogData log, IReadOnlyList<ClassFit> classes) =>
        [
            .. log.Times.Select(
                (time, i) =>
                    new Visit(
                        time,
                        classes[log.ClassOf(i)].Name,
                        log.Waits![i],
                        log.WasServed(i) ? log.ServiceOf![i] : 0,
                        log.GaveUp?[i] == true
                    )
            ),
        ];

    /// <summary>One replication of a scenario whose time 0 is a given time of the log.</summary>
    public static IEnumerable<Visit> Of(Simulator simulator, Scenario scenario, int replication, double origin) =>
        simulator
            .Trace(scenario, 0, replication)
            .Select(row => new Visit(
                origin + row.Arrival,
                row.Class,
                row.Wait,
                row.Outcome == Outcome.Served ? row.Service : 0,
                row.Outcome == Outcome.Abandoned
            ));

    /// <summary>NaN if there is nobody to whom it applies.</summary>
    public static double Value(Measure measure, IEnumerable<Visit> visits)
    {
        var (kind, bound) = (measure.Kind, measure.Argument);
        var values = visits
            .Where(visit =>
                (measure.Class is null || visit.Class == measure.Class)
                && !(visit.GaveUp && kind is MeanServedWait or ServedWithin)
            )
            .Select(visit =>
                kind switch
                {
                    MeanWait or MeanServedWait or WaitQuantile => visit.Wait,
                    MeanSojourn or SojournQuantile => visit.Wait + visit.Service,
                    WaitExceeds => visit.Wait > bound ? 1 : 0,
                    SojournExceeds => visit.Wait + visit.Service > bound ? 1 : 0,
                    AbandonProbability => visit.GaveUp ? 1 : 0,
                    _ => !visit.GaveUp && visit.Wait <= bound ? 1 : 0,
                }
            )
            .DefaultIfEmpty(double.NaN);
        return kind.IsQuantile() && values.Order().ToList() is var sorted
            ? sorted[Math.Max(0, (int)Math.Ceiling(bound * sorted.Count) - 1)]
            : values.Average();
    }
}
