using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Laws that are scaled or follow the clock, and traces at another volume.</summary>
internal static class WhatIfCheck
{
    // Up to this share, values that are raised to 0 hardly move the law from what was asked for.
    private const double MostFloored = 0.01;

    public static void Check(QueueModel model, Findings findings)
    {
        foreach (var (cls, customers) in model.Classes.Index())
        {
            if (customers.Arrivals is TraceArrivals { Volume: not 1 } trace)
            {
                string key = findings.ClassKey(cls, "arrivals.volume");
                findings.RefuseIf(
                    !StructureCheck.IsPositive(trace.Volume)
                        || !StructureCheck.IsPositive(trace.Day ?? 1)
                        || trace.Times.Count == 0,
                    key,
                    "A trace with a volume needs arrivals, and a volume and a day above 0."
                );
                findings.RefuseIf(
                    (trace.Batch is not null || (cls == 0 && model.Initial > 0) || SharesASequence(model, cls))
                        && ModelFeatures.Laws(model).Exists(law => law.Sequence is not null && !law.IsConstant),
                    key,
                    "At another volume each arrival takes its own row's value from a sequence. With batches, initial "
                        + "customers or a sequence that classes share, no row is its own. Use "
                        + "empirical, or remove those."
                );
                findings.RefuseIf(
                    trace.Times.Count * Math.Ceiling(trace.Volume) > TraceCycle.MostArrivals,
                    key,
                    "The trace and its copies come to more than the limit of "
                        + $"{Findings.Number(TraceCycle.MostArrivals)} "
                        + "arrivals. Lower the volume, or take a shorter stretch of the log."
                );
            }
        }

        var laws = ModelFeatures.Laws(model);
        var timed = model
            .Stations.SelectMany(station => station.ByClass)
            .SelectMany(each => new[] { each.Service, each.Patience });
        findings.RefuseIf(
            laws.Count(law => law.ByTime is not null) > timed.Count(law => law?.ByTime is not null),
            "service",
            "Only service and patience can go by the time. Give the others one law."
        );
        foreach (var schedule in laws.Select(law => law.ByTime).OfType<LawSchedule>())
        {
            findings.RefuseIf(
                !schedule.Values.All(law => law is { IsIndependent: true, GapCorrelation: 0 }),
                "service",
                "A law that goes by the time cannot hold a sequence, a correlation, or another such law. "
                    + "Use plain distributions."
            );
        }

        if (laws.Select(law => law.FlooredShare).Append(0).Max() is > MostFloored and var share)
        {
            findings.Warn(
                "floored",
                $"With its multiplyBy and add, {Findings.Number(Math.Round(100 * share, 1))}% of a "
                    + "distribution's values "
                    + "would fall below 0. They are taken as 0, so its mean is higher than those keys suggest."
            );
        }
    }

    private static bool SharesASequence(QueueModel model, int cls) =>
        model.Stations.Any(station =>
            new[] { station.ByClass[cls].Service, station.ByClass[cls].Patience }.Any(law =>
                law?.Sequence is not null
                && station.ByClass.Count(other =>
                    ReferenceEquals(other.Service, law) || ReferenceEquals(other.Patience, law)
                ) > 1
            )
        );
}
