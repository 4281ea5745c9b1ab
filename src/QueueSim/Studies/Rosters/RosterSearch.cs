using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// Finds the cheapest roster that meets some targets. It covers the counts that staff would give, and then lets the
/// solver propose cheaper rosters and the simulation judge them.
/// </summary>
internal sealed class RosterSearch
{
    // It does all that staff does, and as much again.
    private const double DefaultSeconds = 300;

    private const int MostProposals = 6;
    private const int MostAnchors = 4;

    // A further anchor is not worth its runs once one has saved less than this share.
    private const double LeastSaving = 0.003;

    private const double ShareOfTime = 0.2;
    private const double ShareForEffects = 1.0 / 8;

    // Of the time limit.
    private const double KeptForConfirming = 0.25;

    private const double Rounding = 1e-9;

    private readonly IRosterSolver solver;
    private readonly Trials trials;
    private readonly Intervals intervals;
    private readonly ShiftTable table;
    private readonly RosterJudge judge;
    private readonly ShiftSearch staffing;
    private readonly bool isOverall;
    private readonly double seconds;
    private bool areNeedsGuessed;
    private Roster? best;
    private ShiftRun? bestRun;

    /// <summary>The goal has an interval, and one station or pool.</summary>
    /// <exception cref="InputException">The scenario cannot be run, or has no shifts.</exception>
    public RosterSearch(
        Simulator simulator,
        IRosterSolver solver,
        Scenario scenario,
        StaffingGoal goal,
        bool isOverall,
        RunOptions options
    )
    {
        var rules = Covering.RulesOf(scenario);
        (this.solver, this.isOverall, seconds) = (solver, isOverall, scenario.Run.MaxSeconds ?? DefaultSeconds);
        trials = new(simulator, scenario with { Run = scenario.Run with { MaxSeconds = seconds } }, goal, options);
        Feasibility.RefuseIdeals(trials);
        intervals = new(trials, goal.Interval!.Value);
        double span = intervals.Count * intervals.Length;
        if (span > intervals.Period * (1 + Rounding))
        {
            throw new InputException(
                "--interval must go into the period a whole number of times, since shifts wrap round it."
            );
        }

        var grid = new RosterGrid(
            intervals.Count,
            intervals.Length,
            intervals.Period is not null,
            new(scenario.Start, scenario.TimeUnit, span)
        );
        table = new(rules, grid, trials.Workforce.Prices[0]);
        foreach (var warning in table.Warnings)
        {
            trials.Warn(warning.Code, warning.Message);
        }

        staffing = new(trials, intervals, table.IsOpen);
        judge = new(trials, intervals, staffing.Bounds, isOverall);
    }

    private bool IsLate => trials.SecondsLeft < KeptForConfirming * seconds;

    /// <exception cref="InputException">No roster meets the targets.</exception>
    public RosterPlan Find()
    {
        var needs = Needs();
        double size = Math.Max(staffing.Sizes.Shortest, needs.Size);
        trials.Progress.Begin("Covering the needs with shifts", 0.4);
        var covering = Covering.Cover(solver, table, needs.Counts);
        best = isOverall && judge.Of(needs.Run, 1) != Verdict.Met ? null : covering;
        if (isOverall)
        {
            // The whole horizon's measure needs far fewer customers than an interval's.
            size = Math.Max(staffing.Sizes.Shortest, size / Math.Min(Math.Sqrt(intervals.Count), 1 / ShareForEffects));
            ImproveOverall(
                covering is null ? Measured(solver.Nearest(table, needs.Counts).Servers, size) : needs,
                size
            );
        }
        else if (needs.Fewer is not null)
        {
            Improve(new IntervalModel(needs, staffing.Bounds), size);
        }

        if (best is null && (covering is null || !IsLate))
        {
            throw covering is null
                ? Covering.Shortfall(solver, table, needs.Counts)
                : new InputException("No roster was found that meets the targets. Relax one, or add a kind of shift.");
        }

        var plan = new Confirmation(solver, trials, intervals, judge, needs.Counts, covering) { Size = size }.Of(
            best ?? covering!,
            bestRun
        );
        return plan with { IsOverall = isOverall, CostOfCovering = areNeedsGuessed ? null : plan.CostOfCovering };
    }

    /// <summary>
    /// The counts that staff gives; or for the whole horizon, a guess if no counts serve every interval.
    /// </summary>
    private ShiftCounts Needs()
    {
        var bounds = staffing.Bounds;
        if (bounds.HoldsLastOpen && !table.IsOpen(intervals.Count - 1))
        {
            throw new InputException(
                "No shift can cover the last interval, so anyone left in line would wait for ever. "
                    + CountBounds.CureForIdleEnd,
                "horizon"
            );
        }

        RefuseHarmfulClosures();
        try
        {
            return staffing.Find();
        }
        catch (InputException) when (isOverall && table.Placements.Length > 0)
        {
            Feasibility.RefuseUnreachable(trials);
            trials.Warn(
                "guessed-needs",
                "No counts meet the targets in every interval, so the needs that are shown are only the load and its "
                    + "square root. The roster is judged over the whole horizon, as asked."
            );
            areNeedsGuessed = true;
            return Measured(bounds.Guess(), staffing.Sizes.Longest * ShareForEffects);
        }
    }

    /// <summary>Customers may come while no shift can be at work, if they can wait, as with mail.</summary>
    private void RefuseHarmfulClosures()
    {
        var bounds = staffing.Bounds;
        int[] closed = [.. Enumerable.Range(0, intervals.Count).Where(i => bounds.IsVisited(i) && !table.IsOpen(i))];
        if (closed.Length == 0 || trials.Workforce.IsOptional)
        {
            return;
        }

        double backlog = closed.Sum(i => bounds.Arrivals[i]);
        var model = intervals.With([
            [.. bounds.Ample.Select((count, i) => (int)Math.Min(count + backlog, bounds.Most[i]))],
        ]);
        var run = intervals.Objection(model) is null
            ? ShiftRun.Of(trials, intervals, model, staffing.Sizes.Shortest, ShareOfTime)
            : null;

        // A measure of those who are served has no value where all give up.
        bool IsHarmed(int i) =>
            run is null
            || run.Judge(i, 0) != Verdict.Met
            || run.Calls(i).All(call => double.IsNaN(call.Estimate.Value));
        if (Array.FindIndex(closed, IsHarmed) is >= 0 and int first)
        {
            throw table.Uncovered(closed[first], "in which customers arrive");
        }
    }

    private ShiftCounts Measured(int[] counts, double size, ShiftRun? run = null) =>
        new(
            trials,
            intervals,
            counts,
            run ?? ShiftRun.Of(trials, intervals, intervals.With([counts]), size, ShareOfTime),
            Effects.OfOneFewer(
                trials,
                intervals,
                counts,
                staffing.Bounds,
                each => intervals.With([each]),
                Math.Max(staffing.Sizes.Shortest, size / 2)
            ),
            size
        );

    private void ImproveOverall(ShiftCounts anchor, double size)
    {
        anchor = anchor.Fewer is null && !IsLate ? Measured(anchor.Counts, size, anchor.Run) : anchor;
        for (int round = 1; !IsLate; round++)
        {
            double before = best?.Cost ?? double.PositiveInfinity;
            var last = Improve(new OverallModel(anchor, staffing.Bounds), size);

            // The first anchor is no roster, so its curves are tried furthest from where they were measured.
            bool hasStalled = best is not null && best.Cost > before * (1 - LeastSaving) && round > 1;
            if (round == MostAnchors || hasStalled || (best ?? last) is not { } next || IsLate)
            {
                return;
            }

            anchor = Measured(next.Servers, size, next == best ? bestRun : null);
        }
    }

    /// <summary>Keeps the cheapest of a model's proposals that meets the targets, and gives the last one.</summary>
    private Roster? Improve(IRosterModel model, double size)
    {
        Roster? last = null;
        for (int proposal = 0; proposal < MostProposals && !IsLate; proposal++)
        {
            trials.Progress.Begin(
                FormattableString.Invariant($"Looking for a roster below {best?.Cost:N0}"),
                0.5 + 0.05 * proposal
            );
            var roster = solver.Solve(table, model.Problem() with { IsATrial = true });
            if (
                roster is null
                || roster.Cost >= best?.Cost
                || intervals.Objection(intervals.With([roster.Servers])) is not null
            )
            {
                break;
            }

            var run = ShiftRun.Of(trials, intervals, intervals.With([roster.Servers]), size, ShareOfTime);
            bool isMet = model.Accepts(roster, run);
            (best, bestRun, last) = isMet ? (roster, run, roster) : (best, bestRun, roster);
            if (run.WasCutShort || !model.Learn(roster, run, isMet))
            {
                break;
            }
        }

        trials.FallShort(IsLate);
        return last;
    }
}
