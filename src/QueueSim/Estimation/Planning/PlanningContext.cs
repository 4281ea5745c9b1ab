using QueueSim.Estimation.Replications;
using QueueSim.Model;

namespace QueueSim.Estimation.Planning;

/// <summary>What an estimator may know and do while it plans for one policy.</summary>
public sealed class PlanningContext
{
    private readonly Planner planner;
    private readonly Func<Plan, long, Estimate?> pilot;

    internal PlanningContext(Planner planner, Scenario scenario, int policy, Func<Plan, long, Estimate?> pilot)
    {
        (this.planner, Scenario, Policy, this.pilot) = (planner, scenario, policy, pilot);
        Features = ModelFeatures.Of(scenario.Policies[policy].Model);
    }

    /// <summary>The scenario, with its measures filled in.</summary>
    public Scenario Scenario { get; }

    /// <summary>The index of the policy.</summary>
    public int Policy { get; }

    /// <summary>The features of the policy's model.</summary>
    public Features Features { get; }

    /// <summary>Cancelled when the run is, or when its time is up. Long planning of your own should heed it.</summary>
    public CancellationToken Cancellation => Control?.Cancellation ?? default;

    /// <summary>
    /// The run's limits and its account of the work, for an estimator with a pilot of its own. Null when a scenario is
    /// only being checked.
    /// </summary>
    internal RunControl? Control { get; init; }

    /// <summary>
    /// Tries a plan for about so many customers, on random numbers that the run itself does not use. Null if nothing
    /// may be run now, as when a scenario is only being checked.
    /// </summary>
    public Estimate? Pilot(Plan plan, long customers) => pilot(plan, customers);

    /// <summary>The plan with a named estimator applied, or null if none of that name applies.</summary>
    public Plan? TryApply(string estimator, Plan plan) => planner.TryApply(estimator, plan, this, out _);

    /// <summary>
    /// The size for a unit of several paths: as near the one wanted as leaves enough units, and if possible divides a
    /// fixed number of replications.
    /// </summary>
    public int UnitSize(int wanted)
    {
        if (Scenario.Run.Replications is not { } replications)
        {
            return wanted;
        }

        int most = (int)Math.Clamp(replications / 32, 1, wanted);
        return Enumerable
            .Range(0, most / 2 + 1)
            .Select(less => most - less)
            .FirstOrDefault(size => size > 1 && replications % size == 0, most);
    }
}
