using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>
/// The part of <see cref="StructureCheck"/> for pools and steps, which refer to a model's parts by index.
/// </summary>
internal static class ReferenceCheck
{
    public static void Check(QueueModel model, Findings findings)
    {
        HashSet<string> names = [.. model.Stations.Select(station => station.Name)];
        for (int index = 0; index < model.Pools.Count; index++)
        {
            var pool = model.Pools[index];
            findings.RefuseIf(
                !names.Add(pool.Name),
                $"pools.{pool.Name}",
                "A station or another pool has this name. Give each its own."
            );
            StructureCheck.CheckServers(pool.Servers, findings.PoolKey(index, "servers"), findings);
            CheckSpeed(pool.Speed, findings.PoolKey(index, "speed"), findings);
            CheckIndices(
                pool.FirstStations,
                model.Stations.Count,
                findings.PoolKey(index, "order"),
                findings,
                mayRepeat: false
            );
        }

        for (int cls = 0; cls < model.Classes.Count; cls++)
        {
            CheckIndices(model.Classes[cls].Route, model.Stations.Count, findings.ClassKey(cls, "route"), findings);
            CheckPick(model, model.Classes[cls].EntryPick, findings.ClassKey(cls, "entry"), findings);
        }

        for (int index = 0; index < model.Stations.Count; index++)
        {
            string Key(string key) => findings.StationKey(index, key);
            CheckPoolUse(model, model.Stations[index], Key, findings);
            CheckSteps(model, model.Stations[index], Key, findings);
        }
    }

    private static void CheckPoolUse(QueueModel model, Station station, Func<string, string> key, Findings findings)
    {
        CheckIndices(station.Releases, model.Pools.Count, key("releases"), findings);
        if (!station.UsesPools())
        {
            return;
        }

        CheckIndices(
            [.. station.ServedBy.Select(skill => skill.Pool)],
            model.Pools.Count,
            key("servedBy"),
            findings,
            mayRepeat: false
        );
        findings.RefuseIf(
            !station.HasOwnServers() && station.Servers.Counts is not [1],
            key("servedBy"),
            "Both servers and servedBy are given. Keep one."
        );
        foreach (var skill in station.ServedBy)
        {
            CheckSpeed(skill.Speed ?? 1, key("servedBy"), findings);
            findings.RefuseIf(
                !(skill.After >= 0 && double.IsFinite(skill.After)),
                key("servedBy"),
                "The wait after which a pool opens must be finite, and 0 or more."
            );
        }

        foreach (var (name, needs) in new[] { ("needs", station.Needs), ("takes", station.Takes) })
        {
            CheckIndices([.. needs.Select(need => need.Pool)], model.Pools.Count, key(name), findings);
            findings.RefuseIf(needs.Any(need => need.Count < 1), key(name), "A count must be 1 or more.");
        }
    }

    private static void CheckSteps(QueueModel model, Station station, Func<string, string> key, Findings findings)
    {
        CheckIndices([station.IfLost ?? 0], model.Stations.Count, key("ifLost"), findings);
        CheckIndices([station.IfAbandoned ?? 0], model.Stations.Count, key("ifAbandoned"), findings);
        findings.RefuseIf(
            station is { BlocksWhenFull: true, DisplacesWhenFull: true },
            key("whenFull"),
            "It is set both to block and to displace. Keep one."
        );
        foreach (var treatment in station.ByClass.Where(each => each.NextPick is not null || each.Becomes.Count > 0))
        {
            CheckPick(model, treatment.NextPick, key("next"), findings);
            findings.RefuseIf(
                treatment is { NextPick: not null, Next.Count: > 0 },
                key("next"),
                "Both a pick and chances are given. Keep one."
            );
            CheckIndices(
                [.. treatment.Becomes.Select(change => change.Class)],
                model.Classes.Count,
                key("becomes"),
                findings
            );
            findings.RefuseIf(
                !treatment.Becomes.All(change => change.Probability >= 0)
                    || treatment.Becomes.Sum(change => change.Probability) > 1 + 1e-6,
                key("becomes"),
                "The probabilities must not be negative, nor sum to more than 1."
            );
        }
    }

    private static void CheckPick(QueueModel model, Pick? pick, string key, Findings findings)
    {
        findings.RefuseIf(pick?.Among.Count == 0, key, "A pick needs at least one station.");
        CheckIndices(pick?.Among ?? [], model.Stations.Count, key, findings);
    }

    private static void CheckSpeed(double speed, string key, Findings findings) =>
        findings.RefuseIf(!StructureCheck.IsPositive(speed), key, "A speed must be finite and above 0.");

    private static void CheckIndices(
        IReadOnlyList<int> indices,
        int count,
        string key,
        Findings findings,
        bool mayRepeat = true
    )
    {
        findings.RefuseIf(
            indices.Any(index => (uint)index >= count),
            key,
            "It refers to something that the model lacks."
        );
        findings.RefuseIf(
            !mayRepeat && indices.Distinct().Count() < indices.Count,
            key,
            "One of these is listed twice. Keep one."
        );
    }
}
