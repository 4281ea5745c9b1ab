using QueueSim.Estimation;

namespace QueueSim.Studies.Staffing;

/// <summary>A count for each interval, with the run that checked them.</summary>
/// <param name="Trials">The search's runs.</param>
/// <param name="Intervals">The intervals.</param>
/// <param name="Counts">The counts.</param>
/// <param name="Run">Their run.</param>
/// <param name="Fewer">The effects of one server fewer than these very counts, if they were measured.</param>
/// <param name="Size">The customers that were asked of the run.</param>
internal sealed record ShiftCounts(
    Trials Trials,
    Intervals Intervals,
    int[] Counts,
    ShiftRun Run,
    Effects? Fewer,
    double Size
)
{
    public bool IsDecided(int interval) =>
        Intervals.AreToldApart
        && Trials.IsInformed(Run.Result)
        && Run.Judge(interval, 1) == Verdict.Met
        && Fewer?.Judge(interval, Run, 1) == Verdict.Missed;

    public StaffingPlan ToPlan()
    {
        StaffedInterval[] rows =
        [
            .. Counts.Select(
                (count, i) =>
                    new StaffedInterval(
                        Intervals.From(i),
                        Intervals.To(i),
                        count,
                        [.. Run.Calls(i).Select(call => call.Estimate)],
                        [
                            .. (Fewer?.After(i, Run) ?? [])
                                .GroupBy(call => call.Target)
                                .Select(calls => calls.MaxBy(Gravity).Estimate),
                        ],
                        IsDecided(i)
                    )
            ),
        ];
        return Trials.Conclude([Intervals.Shifts(Counts)], Run.Result, Array.TrueForAll(rows, row => row.Decided)) with
        {
            Intervals = rows,
        };
    }

    private static (Verdict, double) Gravity((Target Target, Estimate Estimate) call) =>
        (call.Target.Judge(call.Estimate, 1), -call.Target.Slack(call.Estimate.Value));
}
