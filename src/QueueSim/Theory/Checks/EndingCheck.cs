using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Models in which a customer would stay for ever, or the clock would stand still.</summary>
internal static class EndingCheck
{
    public static void Check(QueueModel model, Findings findings)
    {
        var traffic = Traffic.Of(model);
        foreach (var (cls, routing) in traffic.Routes.Index())
        {
            bool takesTime = routing.Traps.All(station => double.IsFinite(traffic.Visits(cls, station)));
            bool stops = model.Horizon is UntilClose { AtClose: CloseRule.Stop };
            if (routing.Traps is [.., var last] && !(stops && takesTime))
            {
                bool locks =
                    model.Classes[cls].Arrivals is not null
                    && routing.Traps.Count > 1
                    && routing.Traps.All(station =>
                        model.Stations[station] is { BlocksWhenFull: true } next && next.HasFiniteRoom()
                    );
                string cause =
                    stops ? "Their services take no time, so the clock would stand still. "
                    : locks ? "Once the ring is full, each blocks the next: a deadlock. "
                    : "";
                string who =
                    model.Classes.Count > 1 ? $"Customers of class \"{model.Classes[cls].Name}\"" : "Customers";
                string names = Findings.Names(routing.Traps.Select(station => model.Stations[station].Name));
                findings.Refuse(
                    findings.StationKey(last, "next"),
                    $"{who} can never leave once they reach {names}: every route leads on to another visit. "
                        + cause
                        + "Let the probabilities of next sum to less than 1 somewhere"
                        + (
                            stops
                                ? ", or give a service that takes time."
                                : ". For a closed loop, use a population, or close with {\"time\": "
                                    + "T, \"atClose\": \"stop\"}."
                        )
                );
            }

            CheckClock(model, cls, routing, findings);
        }

        foreach (var (index, station) in model.Stations.Index().Where(pair => pair.Item.Servers.LongRunCount() == 0))
        {
            int[] visitors = [.. traffic.Visitors(index)];
            bool clears =
                model.Horizon is UntilClose { AtClose: CloseRule.Stop }
                || (
                    (
                        Impatience.ClearsLine(model, index)
                        || station is { Timeout: not null, Retry: not { IsEndless: true }, IfAbandoned: null }
                    ) && model.Horizon is not SteadyState
                );
            string key = findings.StationKey(index, "servers");
            if (station.Servers.Most == 0)
            {
                findings.RefuseIf(
                    visitors.Length > 0,
                    key,
                    "There are never any servers, so nobody would be served. Give 1 or more."
                );
            }
            else if (visitors.Length > 0 && !clears)
            {
                string cure =
                    model.Horizon is SteadyState
                        ? "give the shifts a period"
                        : "close with {\"time\": T, \"atClose\": \"stop\"}";
                findings.Refuse(
                    key,
                    "The last shift has no servers, so nobody would finish those who still wait. "
                        + $"Keep a server on in the last shift, or {cure}."
                );
            }
        }
    }

    /// <summary>
    /// Whether an arrival can be gone at once, unserved, from a station and those that it overflows to.
    /// </summary>
    private static bool Bounces(QueueModel model, int index, int cls, int stepsLeft)
    {
        var (station, bounds) = (model.Stations[index], new StationBounds(model, index));
        bool isLost = station.HasBoundedLine() && bounds.CanLose(cls),
            abandons = bounds.CanAbandon(cls) && station.ByClass[cls].Patience!.Distribution.Maximum == 0;
        return (
                isLost
                && (station.IfLost is not { } next || (stepsLeft > 0 && Bounces(model, next, cls, stepsLeft - 1)))
            ) || abandons;
    }

    private static void CheckClock(QueueModel model, int cls, Routing routing, Findings findings)
    {
        switch (model.Classes[cls].Arrivals)
        {
            case RenewalArrivals { Gap.Distribution.Maximum: 0 }:
                findings.Refuse(
                    findings.ClassKey(cls, "arrivals.interarrival"),
                    "The gaps are all zero, so endless customers would arrive at one instant. "
                        + "Give a positive gap, or use batch or initial."
                );
                break;
            case PopulationArrivals { Think.Distribution.Maximum: 0 }:
                findings.RefuseIf(
                    routing.Entries.Any(move => Bounces(model, move.To.Station, cls, model.Stations.Count))
                        || routing.Stops.All(stop =>
                            model.Stations[stop.Station].ByClass[stop.Class].Service.Distribution.Maximum == 0
                        ),
                    findings.ClassKey(cls, "arrivals.think"),
                    "The think time is zero and a visit can take no time, so a member would come back "
                        + "endlessly at one instant. Give a positive think time."
                );
                break;
        }
    }
}
