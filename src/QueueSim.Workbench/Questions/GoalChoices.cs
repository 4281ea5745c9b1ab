using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;
using QueueSim.Workbench.Common;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Questions;

/// <summary>A target as its three boxes have it.</summary>
public sealed record TargetChoice(string Measure, string Relation, string Bound)
{
    public override string ToString() => Measure.Trim() + Relation + Bound.Trim();
}

/// <summary>What the forms of staff and roster hold.</summary>
public sealed record GoalChoices
{
    /// <summary>Null until the user has touched them, so that the suggestion can follow the scenario.</summary>
    public IReadOnlyList<TargetChoice>? Targets { get; init; }

    /// <summary>Stations or pools; with none, the model's only station.</summary>
    public IReadOnlyList<string> Places { get; init; } = [];

    public string Interval { get; init; } = "";

    public string? Policy { get; init; }

    /// <summary>
    /// The same, with what the user left open filled in, and without names that the scenario has lost.
    /// </summary>
    public GoalChoices Within(Scenario? scenario, int? policy)
    {
        Policy? shown = scenario?.Policies.ElementAtOrDefault(policy ?? 0);
        string[] places = shown is null ? [] : [.. PlacesOf(shown.Model)];
        string[] chosen = [.. Places.Intersect(places)];
        string measure = scenario?.Measures.FirstOrDefault(each => each.Kind == MeasureKind.ServiceLevel)?.Name
            ?? (scenario?.TimeUnit is null ? "serviceLevel(1)" : "serviceLevel(20s)");
        return this with
        {
            Targets = Targets ?? [new(measure, ">=", "80%")],
            Places = chosen.Length > 0 || places is ["default"] ? chosen : [.. places.Take(1)],
            Policy = scenario?.Policies.Count > 1 ? shown?.Name : null,
        };
    }

    /// <summary>The stations that have servers of their own, and the pools.</summary>
    public static IEnumerable<string> PlacesOf(QueueModel model) =>
        model
            .Stations.Where(station => station.ServedBy.Count == 0 && !station.Servers.IsInfinite)
            .Select(station => station.Name)
            .Concat(model.Pools.Select(pool => pool.Name));

    /// <exception cref="InputException">A target or the interval cannot be read.</exception>
    public StaffingGoal ToGoal(Scenario scenario) =>
        new([.. Targets!.Select(target => Target.Parse(target.ToString(), scenario))])
        {
            Station = StationOf(scenario),
            Pools = PoolsOf(scenario),
            Policy = Policy,
            Interval = Interval.OrNull() is { } length ? ScenarioText.ParseTime(length, scenario.TimeUnit) : null,
        };

    public Command ToCommand(string verb, Scenario? scenario) =>
        new Command(verb)
            .With("--target", Targets!.Select(target => target.ToString()))
            .With("--interval", Interval.OrNull())
            .With("--station", StationOf(scenario))
            .With("--pool", PoolsOf(scenario))
            .With("--policy", Policy);

    private string? StationOf(Scenario? scenario) => Places.Except(PoolsOf(scenario)).FirstOrDefault();

    private string[] PoolsOf(Scenario? scenario) =>
        [
            .. Places.Where(name =>
                scenario?.Policies.Any(each => each.Model.Pools.Any(pool => pool.Name == name)) ?? false
            ),
        ];
}
