using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Needs that pools can never meet, and releases of what nobody took.</summary>
internal static class PoolCheck
{
    public static void Check(QueueModel model, Findings findings)
    {
        var traffic = Traffic.Of(model);
        foreach (var (index, station) in model.Stations.Index().Where(each => each.Item.UsesPools()))
        {
            if (WhyNever(model, station, pool => model.Pools[pool].Servers.Most) is var (key, reason))
            {
                findings.Refuse(
                    findings.StationKey(index, key),
                    $"No service can ever start: {reason}. Add servers, or ask for fewer."
                );
            }
            else if (
                traffic.Visitors(index).Any()
                && !Clears(model, index)
                && WhyNever(model, station, pool => Lasting(model.Pools[pool].Servers)) is var (late, cause)
            )
            {
                findings.Refuse(
                    findings.StationKey(index, late),
                    $"Nobody would finish those who still wait in the last shift: {cause}. Keep more on, give the "
                        + "shifts a period, or close with {\"time\": T, \"atClose\": \"stop\"}."
                );
            }
        }

        foreach (
            int pool in model
                .Stations.SelectMany(station => station.Takes.Select(need => need.Pool).Concat(station.Releases))
                .Distinct()
        )
        {
            CheckHoldings(model, pool, findings);
        }
    }

    private static int Lasting(Servers servers) => servers.Period is null ? servers.Counts[^1] : servers.Most;

    /// <summary>Whether those who are never served go by themselves.</summary>
    private static bool Clears(QueueModel model, int index) =>
        model.Horizon is UntilClose { AtClose: CloseRule.Stop }
        || (
            model.Horizon is not SteadyState
            && (
                Impatience.ClearsLine(model, index)
                || (
                    model.Stations[index] is { WaitingRoom: 0, BlocksWhenFull: false } station
                    && model.NeverPauses(station)
                )
            )
        );

    /// <summary>What keeps a service from starting, if each pool has so many units free.</summary>
    private static (string Key, string Reason)? WhyNever(QueueModel model, Station station, Func<int, int> free)
    {
        string Lack(int pool, int wanted) =>
            $"it needs {wanted} of pool \"{model.Pools[pool].Name}\", which has {free(pool)}";
        foreach (int pool in station.PoolsUsed().Where(pool => station.Claimed(pool) > free(pool)))
        {
            return (station.Needs.Units(pool) > 0 ? "needs" : "takes", Lack(pool, station.Claimed(pool)));
        }

        return station.HasOwnServers() || station.ServedBy.Any(skill => station.Claimed(skill.Pool) < free(skill.Pool))
            ? null
            : (
                "servedBy",
                string.Join(
                    ", or ",
                    station.ServedBy.Select(skill => Lack(skill.Pool, 1 + station.Claimed(skill.Pool)))
                )
            );
    }

    private static void CheckHoldings(QueueModel model, int pool, Findings findings)
    {
        HashSet<int> reachedWithUnits = [];
        foreach (var routing in Traffic.Of(model).Routes)
        {
            foreach (var (stop, (fewest, mayHold)) in HeldOnArrival(model, routing, pool))
            {
                var station = model.Stations[stop.Station];
                if (mayHold)
                {
                    reachedWithUnits.Add(stop.Station);
                }

                int Free(int each) => model.Pools[each].Servers.Most - (each == pool ? fewest : 0);
                findings.RefuseIf(
                    fewest > 0
                        && WhyNever(model, station, each => model.Pools[each].Servers.Most) is null
                        && WhyNever(model, station, Free) is not null,
                    findings.StationKey(stop.Station, "needs"),
                    $"A customer comes here holding {fewest} of pool \"{model.Pools[pool].Name}\", and then needs more "
                        + "than the pool has left: a deadlock with itself. Add servers, or release them first."
                );
            }
        }

        foreach (var (index, station) in model.Stations.Index().Where(each => each.Item.Releases.Contains(pool)))
        {
            findings.RefuseIf(
                station.Takes.Units(pool) == 0
                    && !reachedWithUnits.Contains(index)
                    && (
                        Traffic.Of(model).Visitors(index).Any()
                        || model.Stations.All(other => other.Takes.Units(pool) == 0)
                    ),
                findings.StationKey(index, "releases"),
                $"Nobody who comes here holds a unit of pool \"{model.Pools[pool].Name}\". Name it in the takes of "
                    + "this station or an earlier one, or remove it from releases. "
                    + "What a service needs is given back by itself."
            );
        }
    }

    /// <summary>
    /// For each stop: the fewest units of a pool that a customer brings there, and whether it may bring any.
    /// </summary>
    private static Dictionary<Stop, (int Fewest, bool MayHold)> HeldOnArrival(
        QueueModel model,
        Routing routing,
        int pool
    )
    {
        var held = routing
            .Entries.Select(move => move.To)
            .Distinct()
            .ToDictionary(stop => stop, _ => (Fewest: 0, MayHold: false));
        var open = new Queue<Stop>(held.Keys);
        while (open.TryDequeue(out var stop))
        {
            var (station, (fewest, mayHold)) = (model.Stations[stop.Station], held[stop]);
            int taken = station.Takes.Units(pool);
            foreach (var move in routing.From(stop))
            {
                (int Fewest, bool MayHold) after =
                    move.IsOverflow ? (fewest, mayHold || (taken > 0 && station.DisplacesWhenFull))
                    : station.Releases.Contains(pool) ? (0, false)
                    : ((int)Math.Min((long)fewest + taken, int.MaxValue / 2), mayHold || taken > 0);
                bool isKnown = held.TryGetValue(move.To, out var before);
                after = isKnown ? (Math.Min(before.Fewest, after.Fewest), before.MayHold || after.MayHold) : after;
                if (!isKnown || after != before)
                {
                    held[move.To] = after;
                    open.Enqueue(move.To);
                }
            }
        }

        return held;
    }
}
