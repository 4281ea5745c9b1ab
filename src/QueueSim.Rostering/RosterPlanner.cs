using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Format;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Rostering;

/// <summary>Finds the cheapest shifts, of the kinds that a scenario lists in <see cref="Scenario.Roster"/>.</summary>
public static class RosterPlanner
{
    /// <summary>
    /// Finds the cheapest roster that meets the targets, and confirms it by simulation. A search that is cancelled
    /// gives the roster as it stands, with <see cref="StopReason.Interrupt"/> in its result.
    /// </summary>
    /// <param name="simulator">Runs the scenario.</param>
    /// <param name="scenario">The model, and the kinds of shift.</param>
    /// <param name="goal">The targets and the interval, for one station or pool.</param>
    /// <param name="overall">Whether the targets hold over the whole horizon, and not in each interval.</param>
    /// <param name="options">Threads, cancellation and progress.</param>
    /// <exception cref="InputException">The scenario cannot be run, or no roster meets the targets.</exception>
    public static RosterPlan Roster(
        this Simulator simulator,
        Scenario scenario,
        StaffingGoal goal,
        bool overall = false,
        RunOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(simulator);
        Check(goal);
        if (goal.Targets.Count == 0 || goal.MinimizesCost)
        {
            throw new InputException(
                "A roster is the cheapest that meets a target, so give one, as in \"serviceLevel(20s)>=0.8\", "
                    + "and do not ask for the least cost of customers too."
            );
        }

        options ??= new();
        var solver = new CpSatSolver(scenario.Run.Seed, options.Cancellation);
        var plan = new RosterSearch(simulator, solver, scenario, goal, overall, options).Find();
        return plan with { Staffing = plan.Staffing! with { Simulator = simulator } };
    }

    /// <summary>
    /// Finds the cheapest roster that has at least so many servers in each interval, with no simulation. Once
    /// cancelled, it gives the first roster that it has.
    /// </summary>
    /// <param name="scenario">The kinds of shift. It need have no policy: see <see cref="ReadShifts"/>.</param>
    /// <param name="needs">The servers of each interval, from time 0.</param>
    /// <param name="goal">The interval, and perhaps the station or pool whose price counts. No target counts.</param>
    /// <param name="options">Cancellation, and progress, which is told only as the solver begins.</param>
    /// <exception cref="InputException">Some need cannot be covered.</exception>
    public static RosterPlan Cover(
        this Scenario scenario,
        IReadOnlyList<int> needs,
        StaffingGoal goal,
        RunOptions? options = null
    )
    {
        Check(goal);
        if (needs.Count is 0 or > NeedsFile.MostRows || needs.Any(need => need is < 0 or > Limits.Servers))
        {
            throw new InputException(
                $"Give from 1 to {NeedsFile.MostRows} needs, each from 0 to {Spelling.Show(Limits.Servers)} servers."
            );
        }

        return Plan(scenario, goal, [.. needs], times: null, options);
    }

    /// <summary>
    /// As <see cref="Cover"/>, for the needs in a CSV file's column servers. The shifts.csv of a staffing plan will do.
    /// </summary>
    /// <exception cref="InputException">
    /// There is no such column, its rows or times are not the scenario's intervals, or some need cannot be covered.
    /// </exception>
    public static RosterPlan CoverFile(
        this Scenario scenario,
        string path,
        StaffingGoal goal,
        RunOptions? options = null
    )
    {
        var (needs, times) = NeedsFile.Read(path, Check(goal), goal.Pools.SingleOrDefault());
        return Plan(scenario, goal, needs, times, options);
    }

    /// <summary>
    /// Reads a scenario for <see cref="Cover"/>. That takes only prices and a period from the model, so the model may
    /// be missing or unfinished; the scenario then has no policies.
    /// </summary>
    /// <exception cref="InputException">Lists all the problems, each with its line and key.</exception>
    public static Scenario ReadShifts(this ScenarioDocument document, ScenarioVocabulary? vocabulary = null)
    {
        bool Has(string key) => document.Root.Descendants().Any(node => node[key] is { IsNull: false });
        return Has("arrivals") && Has("service")
            ? document.Read(vocabulary)
            : document.Read<Scenario>(ScenarioFormat.WithoutModel, vocabulary);
    }

    private static RosterPlan Plan(
        Scenario scenario,
        StaffingGoal goal,
        int[] needs,
        NeedsClock? times,
        RunOptions? options
    )
    {
        options ??= new();
        var solver = new CpSatSolver(scenario.Run.Seed, options.Cancellation);
        options.Progress?.Report(new(0, 0) { Stage = "Covering the needs with shifts" });
        return Covering.Plan(solver, scenario, goal, needs, times, options.Cancellation);
    }

    private static double Check(StaffingGoal goal) =>
        goal switch
        {
            { Pools.Count: > 1 } => throw new InputException("A roster is for one pool. Name just one."),
            { Interval: > 0 and <= Limits.Magnitude and { } length } => length,
            _ => throw new InputException("--interval must be longer than 0, as in 30min."),
        };
}
