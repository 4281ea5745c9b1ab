using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Features that do not go together.</summary>
internal static class CombinationCheck
{
    /// <summary>Coupling from the past takes of the order of the square of this many steps.</summary>
    public const int MostStationaryPlaces = 10_000;

    public static void Check(QueueModel model, Findings findings)
    {
        foreach (var (index, station) in model.Stations.Index())
        {
            string dispatch = findings.StationKey(index, "dispatch"),
                discipline = findings.StationKey(index, "discipline");
            if (station.Dispatch != "shared")
            {
                findings.RefuseIf(
                    !station.Servers.IsFixed,
                    dispatch,
                    "With shifts or scaling, a server's own line would be left without its server. "
                        + "Use \"shared\", or a fixed number of servers."
                );
                findings.RefuseIf(
                    station.Servers.IsInfinite,
                    dispatch,
                    "With infinite servers there is no line to choose. Use \"shared\", or a number of servers."
                );
                findings.RefuseIf(
                    station is { BlocksWhenFull: true, WaitingRoom: not null },
                    dispatch,
                    "With a line for each server, whether a blocked customer has room to wait would depend "
                        + "on the line that it picks. Give capacity in place of waitingRoom."
                );
            }

            CheckPools(station, dispatch, discipline, findings);
            findings.RefuseIf(
                station.DisplacesWhenFull
                    && station.HasFiniteRoom()
                    && (station.Discipline is not ("priority" or "preemptivePriority") || station.Dispatch != "shared"),
                findings.StationKey(index, "whenFull"),
                "\"displace\" pushes out a lower class, so it needs one shared line with the discipline "
                    + "\"priority\" or \"preemptivePriority\". Set that, or use \"lose\"."
            );
            if (station.SharesServers())
            {
                findings.RefuseIf(
                    station.Concurrency is null && station.ByClass.Any(treatment => treatment.Patience is not null),
                    discipline,
                    "Under ps every service starts at once, so patience has no meaning. Remove one of the two."
                );
                findings.RefuseIf(
                    station.WrapUp is not null,
                    discipline,
                    "Under ps no customer has a server of its own to wrap up. Remove wrapUp, or use another discipline."
                );
                findings.RefuseIf(
                    Traffic
                        .Of(model)
                        .Routes.SelectMany(routing => routing.From(index))
                        .Any(move =>
                            !move.HoldsNoServer
                            && model.Stations[move.To.Station] is { BlocksWhenFull: true } next
                            && next.HasFiniteRoom()
                        ),
                    discipline,
                    "Under ps a blocked customer has no server of its own to hold. "
                        + "Use another discipline, or whenFull \"lose\" at the next station."
                );
            }
        }

        if (model.StartsStationary && WhyNotStationary(model) is { } reason)
        {
            findings.Refuse(
                "initial",
                $"A \"stationary\" start is an exact draw that needs {reason}. "
                    + "Change that, or start from a number of customers."
            );
        }
    }

    private static void CheckPools(Station station, string dispatch, string discipline, Findings findings)
    {
        const string Cure =
            "To hold units meanwhile, let a station before this one take them, with infinite servers and a "
            + "service of 0, and give releases here.";
        findings.RefuseIf(
            station.UsesPools() && station.Dispatch != "shared",
            dispatch,
            "Pools choose among the first customers of stations, so a station that uses them has one line. "
                + $"Use \"shared\", or a station for each line with a pick. {Cure}"
        );
        findings.RefuseIf(
            station.UsesPools() && station.Discipline is "ps" or "srpt" or "preemptivePriority",
            discipline,
            $"Under {station.Discipline} a service does not keep its server, but one that uses pools must. "
                + $"Use another discipline, such as \"priority\". {Cure}"
        );
    }

    private static string? WhyNotStationary(QueueModel model) =>
        model switch
        {
            { Horizon: SteadyState } =>
                "a finite horizon, such as {\"time\": 100}, since a steady state has its own warm-up",
            _ when !ModelFeatures.Of(model).IsWithin(ModelFeatures.Classic) =>
                $"a model without {(ModelFeatures.Of(model) & ~ModelFeatures.Classic).Describe()}",
            { Initial: > 0 } => "no other initial customers",
            { Classes: [var customers], Stations: [{ ByClass: [{ Next: [] } treatment] } station] } =>
                !Markov.IsPoisson(customers.Arrivals)
                    ? "Poisson arrivals at a constant rate, with no batch or rateFactor"
                : !Markov.IsExponential(treatment.Service) || station.WrapUp is not null
                    ? "independent exponential service times, with no wrapUp"
                : treatment.Patience is not null && !Markov.IsExponential(treatment.Patience)
                    ? "exponential patience, or none"
                : !station.Servers.IsFixed ? "a fixed number of servers"
                : !station.HasOneLine() ? "one shared line"
                : !Markov.IgnoresSize(station) ? "a discipline that does not look at the service times"
                : !(station.Places() <= MostStationaryPlaces)
                    ? $"a finite capacity, of at most {Findings.Number(MostStationaryPlaces)}"
                : null,
            _ => "one class at one station, with no routing",
        };
}
