using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>
/// The part of <see cref="StructureCheck"/> for the numbers of retries, forks, server rules and costs.
/// </summary>
internal static class RangeCheck
{
    public static void Check(QueueModel model, Findings findings)
    {
        void Require(bool holds, string key, string rule) => findings.RefuseIf(!holds, key, rule);
        bool IsStation(int? index) => (uint)(index ?? 0) < model.Stations.Count;
        void CheckFork(Fork? fork, bool hasRival, string key)
        {
            Require(fork is null || !hasRival, key, "Both a fork and another way on are given. Keep one.");
            Require(
                fork is null
                    || (
                        IsStation(fork.Join)
                        && fork.Branches.All(branch => IsStation(branch.Station) && IsSize(branch.After))
                    ),
                key,
                "A fork leads to stations of the model, each after a finite time of 0 or more."
            );
            Require(
                fork is null || (fork.Needed >= 1 && fork.Needed <= fork.Branches.Count),
                key,
                "A fork waits for at least one copy, and for no more than it has. Change waitFor."
            );
        }

        foreach (var (cls, customers) in model.Classes.Index())
        {
            CheckFork(customers.EntryFork, customers.EntryPick is not null, findings.ClassKey(cls, "entry"));
            Require(
                IsSize(customers.Costs.Wait) && IsSize(customers.Costs.Lost) && IsSize(customers.Costs.Abandoned),
                findings.ClassKey(cls, "costs"),
                "Costs are finite, and 0 or more."
            );
        }

        foreach (var (index, station) in model.Stations.Index())
        {
            string Key(string key) => findings.StationKey(index, key);
            foreach (var treatment in station.ByClass)
            {
                CheckFork(treatment.NextFork, treatment.NextPick is not null || treatment.Next.Count > 0, Key("next"));
            }

            Require(
                station.Retry
                    is null
                        or {
                            Probability: >= 0 and <= 1,
                            Attempts: null or >= 1,
                            Backoff: >= 1 and < double.PositiveInfinity
                        }
                    && IsStation(station.Retry?.At),
                Key("retry"),
                "A retry has a probability, 1 or more attempts, a backoff of 1 or more, and leads to a station."
            );
            Require(
                station.ServeTogether is not { } loads
                    || (
                        loads.Min >= 1 && loads.Min <= loads.Max && IsSize(loads.Within ?? 0) && IsSize(loads.EachAdds)
                    ),
                Key("serveTogether"),
                "Its min must lie between 1 and its max, and its times be 0 or more."
            );
            Require(station.Concurrency is null or >= 1, Key("concurrency"), "It must be 1 or more.");
            Require(
                StructureCheck.IsPositive(station.Quantum ?? 1) && IsSize(station.SwitchTime),
                Key("quantum"),
                "A quantum is above 0, and a switchTime 0 or more."
            );
            StructureCheck.CheckLaw(station.Retry?.Delay, Key("retry.delay"), findings);
            StructureCheck.CheckLaw(station.Timeout, Key("timeout"), findings);
            StructureCheck.CheckLaw(station.Setup, Key("setup"), findings);
        }

        foreach (var (index, (_, servers, breakdowns, cost)) in model.Groups().Index())
        {
            string key = findings.ServersKey(index);
            Require(IsSize(cost), key, "A server's cost is finite, and 0 or more.");
            Require(
                breakdowns?.RepairedBy is not { } pool || (uint)pool < model.Pools.Count,
                key,
                "It is repaired by a pool that the model lacks."
            );
            Require(
                servers.Scaling is null
                    || (
                        servers.Counts is [var least]
                        && servers.Period is null
                        && servers.Scaling.Max >= Math.Max(least, 1)
                    ),
                key,
                "Scaling needs one count, the least, and a max that is no lower."
            );
            Require(
                servers.Scaling is not ScalingByLoad rule
                    || (StructureCheck.IsPositive(rule.Every) && rule.Target is > 0 and <= 1),
                key,
                "Scaling by load needs a time above 0, and a target above 0 and at most 1."
            );
            foreach (
                var law in (Law?[])
                    [
                        breakdowns?.Uptime,
                        breakdowns?.Repair,
                        servers.Scaling?.StartUp,
                        (servers.Scaling as ScalingOnDemand)?.IdleFor,
                    ]
            )
            {
                StructureCheck.CheckLaw(law, key, findings);
            }
        }
    }

    private static bool IsSize(double value) => value >= 0 && double.IsFinite(value);
}
