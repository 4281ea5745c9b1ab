using System.Globalization;
using QueueSim.Model;
using QueueSim.Numerics.Processes;

namespace QueueSim.Theory.Checks;

/// <summary>
/// Parts of a valid scenario that do nothing, and so are probably slips. A part that some policy uses is no slip.
/// </summary>
internal static class OversightCheck
{
    /// <param name="scenario">One whose policies have passed the other checks.</param>
    /// <param name="warnings">Where to add what is found.</param>
    /// <exception cref="InputException">No policy uses one of the pools, or has the costs asked for.</exception>
    public static void Check(Scenario scenario, List<Warning> warnings)
    {
        if (
            scenario.Measures.Any(measure => measure.Kind == MeasureKind.Cost)
            && !scenario.Policies.Any(policy => MeasureCheck.HasCosts(policy.Model))
        )
        {
            throw new InputException(
                "cost has nothing to add up. Give costs, as in \"costs\": { \"server\": 20, \"wait\": 5 }.",
                "measures"
            );
        }

        foreach (var policy in scenario.Policies)
        {
            var model = policy.Model;
            if (model.Classes.Count > 1)
            {
                CheckPriorities(scenario, model, warnings);
            }

            if (model.Stations.Count > 1)
            {
                CheckStations(scenario, model, warnings);
            }

            if (model.Pools.Count > 0)
            {
                CheckPools(scenario, model);
            }

            if (model.Horizon is UntilClose close)
            {
                CheckTimes(scenario, model, close, warnings);
            }
        }
    }

    private static void CheckPools(Scenario scenario, QueueModel model)
    {
        var used = scenario
            .Policies.SelectMany(policy => policy.Model.PoolsInUse().Select(pool => policy.Model.Pools[pool].Name))
            .ToHashSet();
        var findings = new Findings(model);
        foreach (var pool in model.Pools.Where(pool => pool.Servers.Most > 0 && !used.Contains(pool.Name)))
        {
            findings.Refuse(
                $"pools.{pool.Name}",
                $"Nobody uses pool \"{pool.Name}\". Name it in a station's servedBy, needs, takes or "
                    + "repairedBy, or remove it."
            );
        }

        findings.ThrowIfAny();
    }

    private static void CheckPriorities(Scenario scenario, QueueModel model, List<Warning> warnings)
    {
        static bool MayRank(Station station) =>
            station.Discipline is "priority" or "preemptivePriority"
            || (!station.HasKnownRules() && station.Quantum is null);
        if (
            model.Classes.Any(customers => customers.Priority != model.Classes[0].Priority)
            && !scenario.Policies.Any(policy =>
                policy.Model.Stations.Any(MayRank) || policy.Model.Pools.Any(pool => pool.Order == PoolOrder.Priority)
            )
        )
        {
            warnings.Add(
                new(
                    "unused-priority",
                    "The classes' priorities do nothing, since no station serves by priority. "
                        + "Set a station's discipline to \"priority\", or remove them."
                )
            );
        }
    }

    private static void CheckStations(Scenario scenario, QueueModel model, List<Warning> warnings)
    {
        foreach (var (index, station) in model.Stations.Index())
        {
            if (
                !IsReached(model, index)
                && !scenario.Policies.Any(policy =>
                    policy
                        .Model.Stations.Index()
                        .Any(other => other.Item.Name == station.Name && IsReached(policy.Model, other.Index))
                )
            )
            {
                warnings.Add(
                    new(
                        "unreached-station",
                        $"Nobody reaches station \"{station.Name}\". "
                            + "Name it in another station's next or in a class's entry, or remove it."
                    )
                );
            }
        }

        static bool IsReached(QueueModel model, int station) => Traffic.Of(model).Visitors(station).Any();
    }

    // A pattern with a period may well be longer than the horizon.
    private static void CheckTimes(Scenario scenario, QueueModel model, UntilClose close, List<Warning> warnings)
    {
        foreach (var (index, servers) in model.AllServers().Index())
        {
            if (servers.Period is null && servers.Times[^1] > close.Time)
            {
                warnings.Add(
                    Late(scenario, $"A shift of {new Findings(model).ServersKey(index)}", servers.Times, close.Time)
                );
            }
        }

        for (int cls = 0; cls < model.Classes.Count && close.AtClose != CloseRule.Continue; cls++)
        {
            if (
                model.Classes[cls].Arrivals is PoissonArrivals { Rate: StepRate { Period: null } rate }
                && rate.Times[^1] > close.Time
            )
            {
                warnings.Add(
                    Late(
                        scenario,
                        $"A step of {new Findings(model).ClassKey(cls, "arrivals.rate")}",
                        rate.Times,
                        close.Time
                    )
                );
            }
        }
    }

    private static Warning Late(Scenario scenario, string what, IReadOnlyList<double> times, double close)
    {
        double time = times.First(each => each > close);
        if (
            scenario.Start is not { } start
            || TimeUnits.Milliseconds(scenario.TimeUnit) / 1000 is not { } seconds
            || time * seconds >= TimeSpan.SecondsPerDay
        )
        {
            return new(
                "after-close",
                $"{what} begins at {Findings.Number(time)}, after the close at {Findings.Number(close)}. "
                    + "Check its time and the horizon."
            );
        }

        double earlier = time - 12 * TimeSpan.SecondsPerHour / seconds;
        string Clock(double at) =>
            start
                .Time.Add(TimeSpan.FromSeconds(Math.Round(at * seconds)))
                .ToString("HH:mm", CultureInfo.InvariantCulture);
        string cure =
            earlier >= 0 && earlier <= close
                ? $"The clock has 24 hours: if you meant {Clock(earlier)}, write that."
                : "Check its time and the horizon.";
        return new("after-close", $"{what} begins at {Clock(time)}, after the close at {Clock(close)}. {cure}");
    }
}
