using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// Runs the chosen roster on random numbers that the search has not seen, since the search has favoured its own. A
/// roster that misses is mended, and run on fresh ones again.
/// </summary>
internal sealed class Confirmation(
    IRosterSolver solver,
    Trials trials,
    Intervals intervals,
    RosterJudge judge,
    int[] needs,
    Roster? covering
)
{
    // The search has the streams before it.
    private const int FirstStream = 2;
    private const int MostRuns = 4;
    private const double ShareOfTime = 0.5;

    /// <summary>The customers of a run.</summary>
    public required double Size { get; init; }

    /// <summary>The search's own run of the roster is shown if there is no time for another.</summary>
    public RosterPlan Of(Roster roster, ShiftRun? searched)
    {
        trials.Progress.Begin("Confirming the roster", 0.85);
        int stream = FirstStream;
        var run = Run(roster, stream);
        while (stream < FirstStream + MostRuns - 1 && !run.WasCutShort && Mended(roster, run) is { } next)
        {
            (roster, searched, run) = (next, null, Run(next, ++stream));
        }

        bool isFresh = !run.ProvesNothing;
        run = isFresh ? run : searched ?? run;
        var verdict = isFresh && Trials.IsInformed(run.Result) ? judge.Of(run, 1) : Verdict.Unsure;
        var staffing = new ShiftCounts(trials, intervals, roster.Servers, run, null, Size).ToPlan();
        var variations = isFresh ? Variations(roster, run, stream) : [];
        staffing = Staffer.WithDoubts(
            trials,
            staffing with
            {
                Result = trials.Conclude([staffing.Servers], run.Result, decided: false).Result,
            },
            judge.IsOverall ? null : intervals.Length
        );
        return new(roster, needs, BoundFor(roster), staffing.Result)
        {
            Staffing = staffing,
            Targets = trials.Targets,
            IsFresh = isFresh,
            Verdict = verdict,
            CostOfCovering = covering?.Cost,
            Variations = variations,
        };
    }

    private ShiftRun Run(Roster roster, int stream) =>
        ShiftRun.Of(trials, intervals, intervals.With([roster.Servers]), Size, ShareOfTime, stream);

    /// <summary>
    /// A roster that was cut below the needs is mended as soon as an estimate misses. One that covers them has been
    /// shown to be enough once, and among many intervals some estimate misses by chance, so it must miss beyond doubt.
    /// </summary>
    private Roster? Mended(Roster roster, ShiftRun run)
    {
        bool covers = roster.Servers.Zip(needs).All(pair => pair.First >= pair.Second);
        double stretch = covers ? trials.Strictness : 0;
        if (judge.Of(run, stretch) != Verdict.Missed)
        {
            return null;
        }

        int[] wanted =
        [
            .. roster.Servers.Select(
                (count, i) => roster.Table.IsOpen(i) && run.Judge(i, stretch) == Verdict.Missed ? count + 1 : count
            ),
        ];
        var next =
            !judge.IsOverall ? solver.Solve(roster.Table, CoverProblem.Of(wanted) with { IsATrial = true })
            : judge.RowsToChange(roster, run, 1) is { Count: > 0 } rows ? roster.With(rows, 1)
            : null;
        return !covers && !(next?.Cost < covering?.Cost) ? covering ?? next : next;
    }

    private List<Variation> Variations(Roster roster, ShiftRun run, int stream)
    {
        List<Variation> found = [];
        foreach (int change in (int[])[-1, 0, 1])
        {
            var rows = change == 0 ? [] : judge.RowsToChange(roster, run, change);
            var other = roster.With(rows, change);
            if (change == 0)
            {
                found.Add(new(change, rows, roster, run));
            }
            else if (
                rows.Count > 0
                && intervals.Objection(intervals.With([other.Servers])) is null
                && Run(other, stream) is { WasCutShort: false } own
            )
            {
                found.Add(new(change, rows, other, own));
            }
        }

        return found;
    }

    private double BoundFor(Roster roster)
    {
        int[] kept = [.. needs.Zip(roster.Servers, Math.Min)];
        var solved =
            kept.SequenceEqual(needs) && covering is not null
                ? covering
                : solver.Solve(roster.Table, CoverProblem.Of(kept) with { IsATrial = true });
        return Math.Min(solved?.LowerBound ?? 0, roster.Cost);
    }
}
