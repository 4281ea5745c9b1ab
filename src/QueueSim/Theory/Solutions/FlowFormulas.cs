using QueueSim.Model;

namespace QueueSim.Theory.Solutions;

/// <summary>Mean values for a few steady models of one Poisson class with retries, a fork or breakdowns.</summary>
internal static class FlowFormulas
{
    private const Features Retrials = Solution.Harmless | Features.Retries | Features.Network | Features.Capacity;
    private const Features ForkJoin = Solution.Harmless | Features.Forks | Features.Network;
    private const Features Failures = Solution.Harmless | Features.Breakdowns | Features.BlindOrder;

    public static double? Exact(QueueModel model, Measure measure)
    {
        var features = ModelFeatures.Of(model);
        if (
            model.Classes is not [var customers]
            || !Markov.IsPoisson(customers.Arrivals)
            || model.Stations.Any(station => station.ByClass[0] is not { Next: [], NextFork: null })
        )
        {
            return null;
        }

        double rate = customers.Arrivals.OpenRate();
        return model.Stations switch
        {
            [{ Retry: { } retry } station] when features.IsWithin(Retrials) => Retrial(rate, station, retry, measure),
            [{ Breakdowns: { } breakdowns } station] when features.IsWithin(Failures) => Unreliable(
                rate,
                station,
                breakdowns,
                measure
            ),
            [var one, var other]
                when features.IsWithin(ForkJoin)
                    && customers.EntryFork is { Branches: [{ After: 0 } a, { After: 0 } b], Needed: 2, Join: null }
                    && a != b => TwoWay(rate, one, other, measure),
            _ => null,
        };
    }

    /// <summary>
    /// M/G/1 with no room to wait, and exponential retries until served. The wait is Pollaczek and Khinchine's, and the
    /// idle time spent waiting for the next retry (Falin and Templeton, Retrial Queues, 1.2).
    /// </summary>
    private static double? Retrial(double rate, Station station, Retry retry, Measure measure)
    {
        if (
            station.Places() != 1
            || retry is not { IsEndless: true, Backoff: 1 }
            || !Markov.IsExponential(retry.Delay)
            || measure.Station is not null
        )
        {
            return null;
        }

        var service = station.ByClass[0].Service.Distribution;
        double load = rate * service.Mean,
            delay = retry.Delay.Distribution.Mean;
        double wait = (rate * service.Moment(2) / 2 + load * delay) / (1 - load);
        return measure.Kind == MeasureKind.MeanAttempts
            ? 1 + wait / delay
            : FromWait(measure.Kind, rate, wait, service.Mean);
    }

    /// <summary>
    /// M/G/1 with exponential uptimes: repairs stretch each service, and under the clock "always" an arrival may also
    /// find the idle server under repair (Avi-Itzhak and Naor 1963, models A and B).
    /// </summary>
    private static double? Unreliable(double rate, Station station, Breakdowns breakdowns, Measure measure)
    {
        if (!Markov.IsExponential(breakdowns.Uptime))
        {
            return null;
        }

        var (service, repair) = (station.ByClass[0].Service.Distribution, breakdowns.Repair.Distribution);
        double failures = 1 / breakdowns.Uptime.Distribution.Mean,
            stretch = 1 + failures * repair.Mean;
        double completion = service.Mean * stretch,
            square = service.Moment(2) * stretch * stretch + service.Mean * failures * repair.Moment(2);
        bool isAlways = breakdowns.Clock == UptimeClock.Always;
        double delay =
            rate * square / (2 * (1 - rate * completion))
            + (isAlways ? failures * repair.Moment(2) / (2 * stretch) : 0);
        return measure.Kind == MeasureKind.Availability
            ? isAlways
                ? 1 / stretch
                : 1 - rate * (completion - service.Mean)
            : FromWait(measure.Kind, rate, delay + completion - service.Mean, service.Mean);
    }

    /// <summary>Two like M/M/1 queues in parallel (Flatto and Hahn 1984; Nelson and Tantawi 1988).</summary>
    private static double? TwoWay(double rate, Station one, Station other, Measure measure)
    {
        var (first, second) = (one.ByClass[0].Service, other.ByClass[0].Service);
        if (
            !Markov.IsExponential(first)
            || !Markov.IsExponential(second)
            || first.Distribution.Mean != second.Distribution.Mean
        )
        {
            return null;
        }

        double mean = first.Distribution.Mean,
            load = rate * mean,
            alone = mean / (1 - load),
            sojourn = (12 - load) / 8 * alone;
        return measure.Station is not null || measure.Kind is MeasureKind.Throughput or MeasureKind.Utilization
                ? FromWait(measure.Kind, rate, alone - mean, mean)
            : measure.Kind == MeasureKind.MeanSojourn ? sojourn
            : measure.Kind == MeasureKind.MeanInSystem ? rate * sojourn
            : null;
    }

    /// <summary>For one server that serves all, by Little's law.</summary>
    private static double? FromWait(MeasureKind kind, double rate, double wait, double service) =>
        kind switch
        {
            MeasureKind.MeanWait => wait,
            MeasureKind.MeanSojourn => wait + service,
            MeasureKind.MeanQueueLength => rate * wait,
            MeasureKind.MeanInSystem => rate * (wait + service),
            MeasureKind.Throughput => rate,
            MeasureKind.Utilization => rate * service,
            _ => null,
        };
}
