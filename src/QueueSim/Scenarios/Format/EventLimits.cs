using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Refuses a horizon that holds more events, or more windows, than a run could ever get through.</summary>
internal static class EventLimits
{
    public static void CheckArrivals(Fields fields, QueueModel model)
    {
        if (model.Horizon is not UntilClose { Time: double close })
        {
            return;
        }

        double events = model.Classes.Sum(each => Events(each.Arrivals, close))
            + model.Stations.Sum(station => station.Servers.Counts.Count * close / station.Servers.Period ?? 0);
        if (events > Limits.EventsInReplication)
        {
            fields.Refuse("horizon", FormattableString.Invariant(
                $"one replication would hold about {events:G2} arrivals and other events, and the limit is {Spelling.Show(Limits.EventsInReplication)}; shorten the horizon, or check the rate and its unit."));
        }
    }

    public static void CheckWindows(Fields top, Policy[] policies)
    {
        double longest = policies.Max(policy => Span(policy.Model));
        if (top.Optional<double>("window") is double window && longest / window > Limits.Windows)
        {
            top.Refuse("window", $"this gives {Spelling.Show(Math.Ceiling(longest / window))} windows, and the limit is {Spelling.Show(Limits.Windows)}; make them longer.");
        }
    }

    private static double Events(Arrivals? arrivals, double close)
    {
        double batch = Math.Max(1, arrivals?.Batch?.Distribution.Mean ?? 1);
        return arrivals switch
        {
            PoissonArrivals poisson => batch * poisson.Rate.Integral(close) * (poisson.RateFactor?.Distribution.Mean ?? 1) + (close / poisson.Rate.Period ?? 0),
            RenewalArrivals renewal => batch * close / renewal.Gap.Distribution.Mean,
            MarkovModulatedArrivals chain => close * (batch * chain.Rates.Min() + chain.Switching.Min(row => row.Sum())),
            TraceArrivals trace => batch * trace.Times.Count,
            _ => 0,
        };
    }

    /// <summary>The stretch that windows divide, as far as it is known beforehand.</summary>
    private static double Span(QueueModel model) => model.Horizon switch
    {
        UntilClose close => close.Time,
        SteadyState => model.Classes.Select(each => (each.Arrivals as PoissonArrivals)?.Rate.Period).Concat(model.Stations.Select(station => station.Servers.Period)).Max() ?? 0,
        UntilAllLeave => model.Classes.Max(each => each.Arrivals is TraceArrivals { Times: [.., double last] } ? last : 0),
        _ => 0,
    };
}
