using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>Finds how many servers are needed, and when.</summary>
public static class Staffer
{
    /// <summary>
    /// Finds the fewest servers that meet every target, by simulation on common random numbers. The scenario's own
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
        var plan = goal.Interval is { } interval
            ? new ShiftSearch(trials, interval).Find()
            : new CountSearch(trials).Find();
        return FitDoubt.Check(trials, Shedding.Check(trials, plan, goal.Interval), goal.Interval);
    }
}
