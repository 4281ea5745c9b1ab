using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>
/// Retries and rules for servers that do not go with the rest of a model, or would never let it move.
/// </summary>
internal static class RuleCheck
{
    /// <summary>Each has a timer and draws of its own.</summary>
    public const int MostServersToldApart = 100_000;

    public static void Check(QueueModel model, Findings findings)
    {
        foreach (var (index, station) in model.Stations.Index())
        {
            void RefuseIf(bool isWrong, string key, string message) =>
                findings.RefuseIf(isWrong, findings.StationKey(index, key), message);
            CheckLines(model, station, RefuseIf);
            CheckServices(model, station, RefuseIf);
            CheckLoads(model, station, RefuseIf);
            RefuseIf(
                station.Retry is { IsEndless: true, Delay.Distribution.Maximum: 0 }
                    && (
                        station.HasBoundedLine()
                        || station.Timeout?.Distribution.Maximum == 0
                        || station.ByClass.Any(each => each.Patience?.Distribution.Maximum == 0)
                    ),
                "retry",
                "With no delay and no limit, one who is turned away would retry for ever at one instant. "
                    + "Give a delay, or attempts."
            );
        }

        var groups = model.Groups();
        for (int index = 0; index < groups.Length; index++)
        {
            int pool = index - model.Stations.Count;
            if (pool < 0 ? model.Stations[index].TellsServersApart() : model.TellsUnitsApart(pool))
            {
                CheckGroup(model, groups[index], findings.ServersKey(index), findings);
            }
        }
    }

    private static void CheckGroup(QueueModel model, ServerGroup group, string key, Findings findings)
    {
        findings.RefuseIf(
            group.Servers.Most > MostServersToldApart,
            key,
            "With breakdowns, set-ups or scaling each server is followed by itself, so there can be at most "
                + $"{Findings.Number(MostServersToldApart)}. Give a smaller number."
        );
        findings.RefuseIf(
            group.Servers is { Scaling: ScalingByLoad, Counts: [0] },
            key,
            "With no server none is ever busy, so scaling by load would never add one. Give a min of 1 or more."
        );
        findings.RefuseIf(
            group.Breakdowns?.Uptime.Distribution.Maximum == 0,
            key[..^"servers".Length] + "breakdowns.uptime",
            "The uptime is zero, so nobody would be served. Give a positive one."
        );
        findings.RefuseIf(
            group.Breakdowns?.RepairedBy is { } pool
                && (
                    model.TellsUnitsApart(pool)
                    || model.Pools[pool].Servers is { Most: 0 } or { Period: null, Counts: [.., 0] }
                ),
            key[..^"servers".Length] + "breakdowns.repairedBy",
            "A pool that repairs must keep a server in its last shift, and can have no breakdowns, set-ups "
                + "or scaling of its own. Use another pool."
        );
    }

    private static void CheckLines(QueueModel model, Station station, Action<bool, string, string> refuseIf)
    {
        refuseIf(
            station.Jockeying && (station.Dispatch == "shared" || station.Discipline != "fifo"),
            "jockeying",
            "The last of one line moves to another, so each server needs a line of its own, in order of arrival. "
                + "Give a dispatch rule and the discipline \"fifo\", or remove it."
        );
        refuseIf(
            station.Dispatch == "leastWork" && model.HasStages(station),
            "dispatch",
            "The work left in a line is not known with breakdowns, set-ups, loads or turns. Use \"shortestQueue\"."
        );
        refuseIf(
            station.Dispatch != "shared" && station.ServeTogether is not null,
            "dispatch",
            "A load is taken from the head of one line. Use \"shared\", or remove serveTogether."
        );
        refuseIf(
            station.Dispatch != "shared" && station is { Concurrency: not null, WaitingRoom: not null },
            "waitingRoom",
            "With a line for each server and a concurrency, give capacity instead."
        );
        refuseIf(
            station.WaitingRoom == 0
                && (
                    station.Servers.Scaling is ScalingOnDemand
                    || station.ServedBy.Any(skill => model.Pools[skill.Pool].Servers.Scaling is ScalingOnDemand)
                ),
            "waitingRoom",
            "A server starts only for a customer who waits, and here none can. To turn away those past the "
                + "most servers, give that number as capacity."
        );
    }

    private static void CheckServices(QueueModel model, Station station, Action<bool, string, string> refuseIf)
    {
        refuseIf(
            model.HasStages(station) && station.Discipline is "ps" or "srpt" or "preemptivePriority",
            "discipline",
            $"Under {station.Discipline} a service does not keep one server, but with breakdowns, set-ups, "
                + "loads or scaling it must. Use another discipline, such as \"roundRobin\" or \"priority\"."
        );
        refuseIf(
            station.Concurrency is not null && !station.SharesServers(),
            "concurrency",
            "It limits those who share a server. Use the discipline \"ps\", or remove it."
        );
        refuseIf(
            (station.Quantum is not null || station.SwitchTime > 0) && station.Discipline != "roundRobin",
            "quantum",
            "Only \"roundRobin\" serves in turns. Use that discipline, or remove it."
        );
        refuseIf(
            station.Quantum is not null && station.Takes.Count > 0,
            "takes",
            "After its turn a customer would keep its units behind one who waits for them. Take them at a "
                + "station before, or use needs."
        );
        refuseIf(
            station.Breakdowns is not null && !station.HasOwnServers(),
            "breakdowns",
            "This station has no servers of its own. Give the breakdowns to its pools."
        );
        refuseIf(
            station.Takes.Any(need => model.Pools[need.Pool].Breakdowns is not null),
            "takes",
            "A unit that is kept from station to station cannot break down. Use needs, or remove the pool's breakdowns."
        );
    }

    private static void CheckLoads(QueueModel model, Station station, Action<bool, string, string> refuseIf)
    {
        if (station.ServeTogether is not { } loads)
        {
            return;
        }

        const string Key = "serveTogether";
        bool isCutShort =
            station.Quantum is not null
            || station.Servers.Interrupts
            || station.PoolsUsed().Any(pool => model.Pools[pool].Servers.Interrupts);
        refuseIf(
            isCutShort,
            Key,
            "A load cannot be put back in the line. Remove the quantum, or let services finish at a shift's end."
        );
        refuseIf(
            station.Takes.Count > 0,
            Key,
            "A load holds one set of units, which its customers could not each keep. Use needs, or take them "
                + "at a station before."
        );
        refuseIf(
            loads.Min > 1 && loads.Min > station.WaitingRoom,
            Key,
            "Its min is more than can wait. Lower it, or raise waitingRoom."
        );
        double most = Math.Min(
            station.Capacity ?? station.Places(),
            model.Classes.Sum(each =>
                each.Arrivals is null ? 0 : (each.Arrivals as PopulationArrivals)?.Size ?? double.PositiveInfinity
            )
                is > 0
                    and var members
            && !ModelFeatures.Of(model).HasAny(Features.Forks | Features.WastedWork)
                ? members + (model.Classes[0].Arrivals is null ? model.Initial : 0)
                : double.PositiveInfinity
        );
        refuseIf(
            loads.Within is null && loads.Min > most,
            Key,
            $"No more than {Findings.Number(most)} can ever be here, so no load would start. Lower its min, "
                + "or give within."
        );
    }
}
