using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>Finds how many servers are needed, and when.</summary>
public static class Staffer
{
    /// <summary>
    /// Finds the fewest or cheapest servers that meet every target, on common random numbers. The scenario's own
    /// servers, measures and fixed size are set aside; its precision says how close a call may be left open, and its
    /// time limit is for the whole search. A search that is cancelled gives the plan as it stands, with
    /// <see cref="StopReason.Interrupt"/> in its result.
    /// </summary>
    /// <exception cref="InputException">The scenario cannot be run, or no count meets the targets.</exception>
    public static StaffingPlan Staff(
        this Simulator simulator,
        Scenario scenario,
        StaffingGoal goal,
        RunOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(simulator);
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(goal);
        var trials = new Trials(simulator, scenario, goal, options ?? new RunOptions());
        Feasibility.RefuseIdeals(trials);
        bool isMix = goal.MinimizesCost || trials.Workforce.Count > 1;
        var plan = goal.Interval switch
        {
            { } length when isMix => new ShiftMixSearch(trials, new(trials, length)).Find(),
            { } length => new ShiftSearch(trials, new(trials, length)).Find().ToPlan(),
            null when isMix || trials.Workforce.IsOfPools => new MixSearch(trials).Find(),
            null => new CountSearch(trials).Find(),
        };
        return WithDoubts(trials, plan, goal.Interval) with { Simulator = simulator };
    }

    /// <summary>Adds the warnings about what the targets and the model leave out.</summary>
    internal static StaffingPlan WithDoubts(Trials trials, StaffingPlan plan, double? interval) =>
        FitDoubt.Check(trials, Shedding.Check(trials, plan, interval), interval);
}
