using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// One run of a plan, beside copies with one server fewer. Intervals that are out of each other's reach lose their
/// server in the same copy, so a few copies try them all, however many there are.
/// </summary>
internal sealed class ShiftRound
{
    private const string PlanName = "the plan";

    // An interval holds a small part of the day's customers, so its calls are left open sooner than a single count's.
    private const double Leniency = 5;

    private readonly Trials trials;
    private readonly Intervals intervals;
    private readonly int reach;
    private readonly List<Policy> policies = [];
    private readonly Dictionary<int, int> copyOf = [];
    private readonly RunResult result;
    private Dictionary<(int Policy, int Target, int Interval), Estimate> windows = [];

    /// <summary>
    /// Runs until every call is settled, or the plan has had so many customers. A proof goes on while a call lacks
    /// evidence.
    /// </summary>
    public ShiftRound(
        Trials trials,
        Intervals intervals,
        int[] counts,
        int[] trimmable,
        int reach,
        double customers,
        double shareOfTime,
        bool isProof
    )
    {
        (this.trials, this.intervals, this.reach, Counts) = (trials, intervals, reach, [.. counts]);
        policies.Add(new Policy(PlanName, trials.With(intervals.Shifts(counts))));
        foreach (var group in OutOfReach(trimmable))
        {
            int[] fewer = [.. counts.Select((count, i) => group.Contains(i) ? count - 1 : count)];
            if (intervals.Objection(fewer) is null)
            {
                group.ForEach(i => copyOf[i] = policies.Count);
                policies.Add(new Policy($"copy {policies.Count}", trials.With(intervals.Shifts(fewer))));
            }
        }

        result = trials.Run(policies, intervals.Measures, IsDone, shareOfTime, intervals.Length);
        var rows = result.Windows.ToLookup(window => (window.Policy, window.Measure));
        Keep((policy, target) => rows[(policies[policy].Name, trials.Targets[target].Measure.Name)]);

        bool IsDone(IInterimAnalysis analysis)
        {
            Keep((policy, target) => analysis.Windows(policy, target, trials.Confidence));
            var whole = analysis.Estimate(0, 0, trials.Confidence);
            bool isLongEnough =
                whole.Customers >= customers
                && !(isProof && windows.Any(window => trials.Targets[window.Key.Target].LacksEvidence(window.Value)));
            return isLongEnough || (analysis.IsTrusted(0, 0) && Enumerable.Range(0, intervals.Count).All(IsSettled));
        }
    }

    public IReadOnlyList<int> Counts { get; }

    public bool IsInformed => Trials.IsInformed(result);

    public bool WasCutShort => Trials.WasCutShort(result);

    public double Seconds => result.Seconds;

    public bool ProvesNothing => Trials.ProvesNothing(result);

    public IReadOnlyList<Estimate> Own(int interval) => [.. Calls(0, [interval]).Select(call => call.Estimate)];

    public IReadOnlyList<Estimate> WithOneFewer(int interval) =>
        [.. CallsWithOneFewer(interval).GroupBy(call => call.Target).Select(calls => calls.MaxBy(Gravity).Estimate)];

    /// <summary>What the plan does in an interval, with the estimates' intervals stretched by a factor.</summary>
    public Verdict Judge(int interval, double stretch) =>
        Worst(Calls(0, [interval]), stretch) is var verdict && verdict == Verdict.Met && ProvesNothing
            ? Verdict.Unsure
            : verdict;

    /// <summary>How far an interval is on the good side of its targets, in all.</summary>
    public double Slack(int interval) => Calls(0, [interval]).Sum(call => call.Target.Slack(call.Estimate.Value));

    /// <summary>
    /// Whether an interval misses a target, or is too near it to tell although the run had its full length and saw
    /// events.
    /// </summary>
    public bool NeedsMore(int interval) =>
        WasCutShort ? Judge(interval, 0) == Verdict.Missed : Calls(0, [interval]).Any(IsInDoubt);

    /// <summary>Whether the run has nothing against one server fewer in an interval.</summary>
    public bool CanSpare(int interval) =>
        !ProvesNothing && copyOf.ContainsKey(interval) && !CallsWithOneFewer(interval).Any(IsInDoubt);

    /// <summary>
    /// What one server fewer in an interval does there, to those just before it who wait into it, and to those after
    /// it.
    /// </summary>
    public Verdict JudgeOneFewer(int interval, double stretch) =>
        copyOf.ContainsKey(interval) ? Worst(CallsWithOneFewer(interval), stretch) : Verdict.Missed;

    public RunResult PlanAlone() =>
        result with
        {
            Results = [.. result.Results.Where(row => row.Policy == PlanName)],
            Windows = [.. result.Windows.Where(row => row.Policy == PlanName)],
            Differences = [],
            Warnings =
            [
                .. result.Warnings.Where(warning =>
                    !policies
                        .Skip(1)
                        .Any(copy => warning.Message.Contains($"\"{copy.Name}\"", StringComparison.Ordinal))
                ),
            ],
        };

    private static Verdict Worst(IEnumerable<(Target Target, Estimate Estimate)> calls, double stretch) =>
        calls.Select(call => call.Target.Judge(call.Estimate, stretch)).DefaultIfEmpty().Max();

    private static (Verdict, double) Gravity((Target Target, Estimate Estimate) call) =>
        (
            call.Target.Judge(call.Estimate, 1),
            double.IsNaN(call.Estimate.Value) ? double.MinValue : -call.Target.Slack(call.Estimate.Value)
        );

    private static bool IsInDoubt((Target Target, Estimate Estimate) call) =>
        call.Target.Judge(call.Estimate, 1) != Verdict.Met && !call.Target.LacksEvidence(call.Estimate);

    private List<List<int>> OutOfReach(int[] trimmable)
    {
        List<List<int>> groups = [];
        foreach (int interval in trimmable)
        {
            var group = groups.Find(members =>
                members.TrueForAll(member => intervals.Distance(member, interval) > reach + 1)
            );
            if (group is null)
            {
                groups.Add(group = []);
            }

            group.Add(interval);
        }

        return groups;
    }

    private void Keep(Func<int, int, IEnumerable<Estimate>> windowsOf)
    {
        windows = [];
        for (int policy = 0; policy < policies.Count; policy++)
        {
            for (int target = 0; target < trials.Targets.Count; target++)
            {
                foreach (var window in windowsOf(policy, target))
                {
                    windows[(policy, target, intervals.IndexOf(window))] = window;
                }
            }
        }
    }

    private bool IsSettled(int interval) =>
        IsSettled([.. Calls(0, [interval])]) && IsSettled([.. CallsWithOneFewer(interval)]);

    private bool IsSettled((Target Target, Estimate Estimate)[] calls) =>
        Worst(calls, trials.Strictness) != Verdict.Unsure
        || calls.All(call =>
            Worst([call], trials.Strictness) == Verdict.Met || trials.IsNarrow(call.Target, call.Estimate, Leniency)
        );

    private IEnumerable<(Target Target, Estimate Estimate)> CallsWithOneFewer(int interval) =>
        copyOf.TryGetValue(interval, out int copy) ? Calls(copy, intervals.Around(interval, 1, reach)) : [];

    private IEnumerable<(Target Target, Estimate Estimate)> Calls(int policy, IEnumerable<int> within) =>
        from interval in within
        from target in trials.Targets.Index()
        where windows.ContainsKey((policy, target.Index, interval))
        select (target.Item, windows[(policy, target.Index, interval)]);
}
