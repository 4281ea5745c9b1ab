using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>Says whether a roster's run meets the targets, and where one person would matter most and least.</summary>
internal sealed class RosterJudge(Trials trials, Intervals intervals, CountBounds bounds, bool isOverall)
{
    // A server cuts what goes wrong by about e to this, over the root of the count.
    private const double FadingInRoot = 1.8;

    public bool IsOverall => isOverall;

    /// <summary>The verdict, with the estimates' intervals stretched by a factor.</summary>
    public Verdict Of(ShiftRun run, double stretch) =>
        run.ProvesNothing ? Verdict.Unsure
        : isOverall ? ShiftRun.Worst(trials.Targets.Zip(run.Result.Results), stretch)
        : Enumerable.Range(0, intervals.Count).Max(interval => run.Judge(interval, stretch));

    /// <summary>
    /// For each day, the row in which one more would help most, or one fewer hurt least, by a rough rule.
    /// </summary>
    public List<RosterRow> RowsToChange(Roster roster, ShiftRun run, int change)
    {
        double Harm(int i)
        {
            double wrong = run.Calls(i)
                .Select(call => Math.Exp(call.Target.Excess(call.Estimate.Value)))
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Max();
            int servers = roster.Table.ServersOf(roster.People[i] + change);
            double after =
                wrong * Math.Exp(FadingInRoot * (roster.Servers[i] - servers) / Math.Sqrt(roster.Servers[i] + 1));
            return servers < bounds.Fewest[i] && change < 0
                ? bounds.Arrivals.Sum()
                : bounds.Arrivals[i] * (after - wrong);
        }

        double[] harms = [.. Enumerable.Range(0, intervals.Count).Select(Harm)];
        bool IsAllowed(RosterRow row, IEnumerable<RosterRow> day) =>
            !(
                day.Where(other => other.Placement.Kind == row.Placement.Kind).Sum(other => other.Count) + change
                > roster.Table.Kinds[row.Placement.Kind].Most
            );
        return
        [
            .. roster
                .Rows.GroupBy(row => roster.Table.LimitedDayOf(row.Placement.Start))
                .Select(day =>
                    day.Where(row => IsAllowed(row, day))
                        .MinBy(row => roster.AtWork(row).Sum(i => harms[i]) / roster.Table.Costs[row.Placement.Kind])
                )
                .OfType<RosterRow>(),
        ];
    }
}
