using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>A run of one plan over the whole day, and what it says of each target in each interval.</summary>
internal sealed class ShiftRun
{
    public const string PlanName = "the plan";

    private readonly Trials trials;
    private readonly Estimate?[,] windows;

    public ShiftRun(Trials trials, Intervals intervals, RunResult result, string policy = PlanName)
    {
        this.trials = trials;
        Result = result with
        {
            Results = [.. result.Results.Where(row => row.Policy == policy)],
            Windows = [.. result.Windows.Where(row => row.Policy == policy)],
            Differences = [],
        };
        windows = new Estimate?[trials.Targets.Count, intervals.Count];
        var rows = Result.Windows.ToLookup(window => window.Measure);
        foreach (var (index, target) in trials.Targets.Index())
        {
            foreach (var window in rows[target.Measure.Name])
            {
                windows[index, intervals.IndexOf(window)] = window;
            }
        }
    }

    public RunResult Result { get; }

    /// <summary>The anchor on which its estimates rest, if any, and this plan's own plain run.</summary>
    public (Anchor Anchor, PlainRun Plain)? Basis { get; init; }

    public bool WasCutShort => Trials.WasCutShort(Result);

    public bool ProvesNothing => Trials.ProvesNothing(Result);

    /// <summary>The customers that it simulated.</summary>
    public double Size => Result.Results[0].Customers;

    public static ShiftRun Of(
        Trials trials,
        Intervals intervals,
        QueueModel model,
        double customers,
        double shareOfTime,
        int stream = 0,
        bool isPlain = false
    ) =>
        new(
            trials,
            intervals,
            trials.RunToSize(
                [new(PlanName, model)],
                customers,
                shareOfTime,
                intervals.Length,
                _ => { },
                stream,
                isPlain
            )
        );

    public static Verdict Worst(IEnumerable<(Target Target, Estimate Estimate)> calls, double stretch) =>
        calls.Select(call => call.Target.Judge(call.Estimate, stretch)).DefaultIfEmpty().Max();

    public Estimate? At(int target, int interval) => windows[target, interval];

    public IEnumerable<(Target Target, Estimate Estimate)> Calls(int interval) =>
        from target in trials.Targets.Index()
        where windows[target.Index, interval] is not null
        select (target.Item, windows[target.Index, interval]!);

    /// <summary>What the plan does in an interval, with the estimates' intervals stretched by a factor.</summary>
    public Verdict Judge(int interval, double stretch) =>
        Worst(Calls(interval), stretch) is var verdict && verdict == Verdict.Met && ProvesNothing
            ? Verdict.Unsure
            : verdict;

    /// <summary>
    /// By target and interval, how much worse the measure may get before its stretched interval reaches the bound.
    /// Where nothing has gone wrong yet, the width says only that the run is short, and does not count.
    /// </summary>
    public double[,] Room(double stretch)
    {
        double[,] room = new double[windows.GetLength(0), windows.GetLength(1)];
        foreach (var (index, target) in trials.Targets.Index())
        {
            for (int interval = 0; interval < windows.GetLength(1); interval++)
            {
                room[index, interval] = windows[index, interval] is { Value: not double.NaN } estimate
                    ? target.Room(estimate, WasCutShort || target.LacksEvidence(estimate) ? 0 : stretch)
                    : double.PositiveInfinity;
            }
        }

        return room;
    }
}
