using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Estimation.Replications;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Scenarios;
using QueueSim.Simulation.Recursions;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Runs a scenario with other servers at one station, or in some pools. All runs share one time limit.
/// </summary>
internal sealed class Trials
{
    public const string CureForTrace = "For a typical day or week, fit the log with --model poisson.";

    // A search looks at its estimates many times, so a verdict needs an interval that errs this many times less often.
    private const double Looks = 50;
    private const double DefaultSeconds = 60;

    // Far from any seed that a user would try next.
    private const long SeedStride = 0x2545F4914F6CDD1D;

    // What a glance at the finished plan may take when the search has used up the time.
    private const double LeastGlanceSeconds = 1;

    // A run that sees no waits, or whose line never settles, is never trusted. After so many customers a clear verdict
    // stands anyway.
    private const long PatientCustomers = 2_000_000;

    // Of a customer with the recursion's controls.
    private const double PlainCost = 1.0 / 3;

    private readonly Simulator simulator;
    private readonly Scenario scenario;
    private readonly RunOptions options;
    private readonly Policy policy;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Warning> warnings = [];
    private bool lastWasCutShort,
        anyFellShort;

    public Trials(Simulator simulator, Scenario scenario, StaffingGoal goal, RunOptions options)
    {
        (this.simulator, this.scenario, this.options) = (simulator, scenario, options with { SkipsFitError = true });
        Targets =
            goal.Targets.Count > 0 || goal.MinimizesCost
                ? goal.Tested
                : throw new InputException("Give a target, as in --target \"serviceLevel(20s)>=0.8\".");
        policy = PolicyOf(scenario, goal);
        if (goal.Policy is null && scenario.Policies.Count > 1)
        {
            warnings.Add(
                new Warning(
                    "first-policy",
                    $"Only the first policy, \"{policy.Name}\", was staffed. --policy picks another."
                )
            );
        }

        if (IsTrace)
        {
            string what = goal.Interval is null ? "this count is" : "these shifts are",
                which = goal.Interval is null ? "it" : "some intervals";
            warnings.Add(
                new Warning(
                    "one-trace",
                    $"The arrivals are a trace, so {what} cut to that one record, with no allowance for others. "
                        + $"Another time the rushes will fall differently, and {which} may miss the targets. "
                        + CureForTrace
                )
            );
        }

        Workforce = Workforce.Of(Model, goal);
        MinimizesCost = goal.MinimizesCost;
        Measures =
        [
            .. Targets.Select(target => target.Measure),
            .. MinimizesCost ? new Measure[] { new(MeasureKind.Cost) } : [],
        ];
        Progress = new(options.Progress, () => 1 - SecondsLeft / (scenario.Run.MaxSeconds ?? DefaultSeconds));
        var normal = new NormalDistribution(0, 1);
        Strictness =
            normal.SurvivalQuantile((1 - Confidence) / 2 / Looks) / normal.SurvivalQuantile((1 - Confidence) / 2);
    }

    public IReadOnlyList<Target> Targets { get; }

    public QueueModel Model => policy.Model;

    public bool MinimizesCost { get; }

    /// <summary>The targets' measures, and after them the cost if it is to be least.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    public Workforce Workforce { get; }

    public SearchProgress Progress { get; }

    /// <summary>The customers of the finished runs, less what doing without controls has saved.</summary>
    public double Work { get; private set; }

    public int Most => Workforce.Most;

    public double Confidence => scenario.Run.Confidence;

    public double Precision => scenario.Run.Precision;

    /// <summary>The factor by which an interval is widened before it may settle a call.</summary>
    public double Strictness { get; }

    /// <summary>
    /// None once the search is cancelled, so that it ends as at its time limit: with what it has shown.
    /// </summary>
    public double SecondsLeft =>
        IsCancelled ? 0 : (scenario.Run.MaxSeconds ?? DefaultSeconds) - clock.Elapsed.TotalSeconds;

    public bool IsTrace => Model.Classes.Any(customers => customers.Arrivals is TraceArrivals);

    private bool IsCancelled => options.Cancellation.IsCancellationRequested;

    private StopReason EarlyEnd => IsCancelled ? StopReason.Interrupt : StopReason.Time;

    public static Policy PolicyOf(Scenario scenario, StaffingGoal goal) =>
        scenario.Policies[
            goal.Policy is null ? 0 : IndexOf(goal.Policy, [.. scenario.Policies.Select(each => each.Name)], "--policy")
        ];

    public static bool WasCutShort(RunResult result) => result.StoppedBy is StopReason.Time or StopReason.Interrupt;

    /// <summary>
    /// Whether time ran out before a steady state's warm-up had ended, or before there was anything to show.
    /// </summary>
    public static bool ProvesNothing(RunResult result) =>
        result.Warnings.Any(warning => warning.Code == "unsettled") || result.Results.All(row => row.Replications == 0);

    /// <summary>Whether the run has met the model's rare inputs, any of which could overturn a verdict.</summary>
    public static bool IsInformed(RunResult result) => !result.Warnings.Any(warning => warning.Code == "rare-input");

    /// <summary>The same servers in every group.</summary>
    public QueueModel With(Servers servers) => Workforce.With([.. Workforce.Names.Select(_ => servers)]);

    public QueueModel With(StaffingPlan plan) =>
        plan.Pools.Count > 0 ? Workforce.With([.. plan.Pools.Select(pool => pool.Servers)]) : With(plan.Servers);

    /// <summary>Why a model cannot be run, as when its line would grow without bound; null if it can.</summary>
    public InputException? Objection(QueueModel model, IEnumerable<Measure> measures, double? window = null) =>
        simulator.Objection(Ask([new Policy("default", model)], measures, window));

    /// <summary>
    /// Runs until a rule is satisfied, or a share of the remaining time is used. Once time is up, nothing is started.
    /// </summary>
    public RunResult Run(
        IReadOnlyList<Policy> policies,
        IEnumerable<Measure> measures,
        Func<IInterimAnalysis, bool> isDone,
        double shareOfTime,
        double? window = null
    )
    {
        var result = Run(Ask(policies, measures, window), isDone, shareOfTime);
        lastWasCutShort = WasCutShort(result);
        return result;
    }

    /// <summary>
    /// Runs about so many customers for each policy, and looks once, so its intervals can be taken as they stand. Each
    /// stream has random numbers of its own. A plain run does without controls, unless the scenario names an estimator.
    /// </summary>
    public RunResult RunToSize(
        IReadOnlyList<Policy> policies,
        double customers,
        double shareOfTime,
        double window,
        Action<IInterimAnalysis> read,
        int stream = 0,
        bool isPlain = false
    )
    {
        var (question, model) = (Ask(policies, Measures, window), policies[0].Model);
        if (isPlain && question.Estimator == "auto" && !Certainty.NothingIsRandom(model))
        {
            var plain = question with { Estimator = "lindley" };
            question = simulator.Objection(plain) is null ? plain : question;
        }

        bool isSteady = model.Horizon is SteadyState;
        double days = Math.Max(SampleSizes.LeastUnits, customers / Math.Max(1, Traffic.Of(model).ExpectedCustomers));
        var run = question.Run with
        {
            Seed = unchecked(question.Run.Seed + stream * SeedStride),
            Customers = isSteady ? (long)customers : null,
            Replications = isSteady ? null : SampleSizes.LeastUnits * (long)Math.Round(days / SampleSizes.LeastUnits),
        };
        var result = Run(
            question with
            {
                Run = run,
            },
            analysis =>
            {
                read(analysis);
                return true;
            },
            shareOfTime
        );
        anyFellShort |= WasCutShort(result);
        return result with { Seed = scenario.Run.Seed };
    }

    /// <summary>What a run says so far of a policy's targets, and whether a longer one would say no more.</summary>
    public (Verdict Verdict, bool IsSettled) Judge(IInterimAnalysis analysis, int policy)
    {
        var (worst, isOpen) = (Verdict.Met, false);
        foreach (var (index, target) in Targets.Index())
        {
            var estimate = analysis.Estimate(policy, index, Confidence, toDecide: true);
            bool isTrusted = analysis.IsTrusted(policy, index);
            var verdict =
                isTrusted || estimate.Customers >= PatientCustomers
                    ? target.Judge(estimate, Strictness)
                    : Verdict.Unsure;
            worst = verdict > worst ? verdict : worst;
            isOpen |= verdict == Verdict.Unsure && !(isTrusted && IsNarrow(target, estimate));
        }

        return (worst, worst == Verdict.Missed || !isOpen);
    }

    /// <summary>Notes that the search has left out some work for lack of time.</summary>
    public void FallShort(bool hasLeftOut) => anyFellShort |= hasLeftOut;

    public void Warn(string code, string message) => warnings.Add(new(code, message));

    /// <summary>
    /// Plain averages of other measures than the targets', over so many customers. Null if they cannot be had.
    /// </summary>
    public RunResult? Glance(QueueModel model, IEnumerable<Measure> measures, long customers, double? window)
    {
        var question = Ask([new Policy("default", model)], measures, window);
        question = question with
        {
            Estimator = "raw",
            Run = question.Run with { MaxSeconds = Math.Max(LeastGlanceSeconds, SecondsLeft) },
        };
        bool IsDone(IInterimAnalysis analysis) => analysis.Estimate(0, 0, Confidence).Customers >= customers;
        try
        {
            return IsCancelled ? null : simulator.Run(question, options with { IsDone = IsDone, Progress = Progress });
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>
    /// Adds the intervals that allow for the scenario's fit to the estimates of some of a run's policies.
    /// </summary>
    public RunResult WithFitError(RunResult result, IReadOnlyList<Policy> policies, double? window) =>
        simulator.WithFitError(
            result,
            Ask(policies, Targets.Select(target => target.Measure).Distinct(), window),
            options
        );

    /// <summary>The plan, on the run that checked it, with the whole search's time and warnings.</summary>
    public StaffingPlan Conclude(IReadOnlyList<Servers> servers, RunResult result, bool decided) =>
        new()
        {
            Policy = policy.Name,
            Station = Workforce.IsOfPools ? "" : Workforce.Names[0],
            Servers = servers[0] with
            {
                Counts = [.. servers[0].Counts.Select((_, shift) => servers.Sum(each => each.Counts[shift]))],
            },
            Pools = Workforce.IsOfPools
                ? [.. Workforce.Names.Zip(servers, (name, own) => new StaffedPool(name, own))]
                : [],
            Prices = Workforce.Prices,
            MinimizesCost = MinimizesCost,
            Decided = decided && IsInformed(result),
            IsOneReplay = IsTrace && Certainty.NothingIsRandom(Workforce.With(servers)),
            Result = result with
            {
                Seconds = clock.Elapsed.TotalSeconds,
                StoppedBy =
                    IsCancelled || (!decided && (lastWasCutShort || anyFellShort || SecondsLeft <= 0))
                        ? EarlyEnd
                        : StopReason.Precision,
                Warnings = [.. warnings, .. result.Warnings],
            },
        };

    /// <summary>
    /// Whether an interval is so narrow that, if it still holds the bound, the call is too close to matter.
    /// </summary>
    public bool IsNarrow(Target target, Estimate estimate, double leniency = 1) =>
        Strictness * (estimate.Upper - estimate.Lower) <= leniency * Precision * target.Allowance;

    public static int IndexOf(string name, string[] names, string flag) =>
        Array.IndexOf(names, names.Contains(name) ? name : Spelling.Find(name, names)) is >= 0 and int index
            ? index
            : throw new InputException(
                $"{flag} \"{Spelling.Excerpt(name)}\" is not in the scenario; use {Spelling.Choice(names)}."
            );

    private RunResult Run(Scenario question, Func<IInterimAnalysis, bool> isDone, double shareOfTime)
    {
        if (SecondsLeft <= 0)
        {
            return UntriedRun.Of(question, EarlyEnd);
        }

        var result = simulator.Run(
            question with
            {
                Run = question.Run with { MaxSeconds = Math.Max(0.05, shareOfTime * SecondsLeft) },
            },
            options with
            {
                IsDone = isDone,
                Progress = Progress,
            }
        );
        Progress.Add(result);
        Work +=
            result.Customers
            * (question.Estimator == scenario.Estimator || question.Estimator == "raw" ? 1 : PlainCost);
        return result;
    }

    // Only the recursion's controls narrow the windows by more than they cost.
    private Scenario Ask(IReadOnlyList<Policy> policies, IEnumerable<Measure> measures, double? window) =>
        scenario with
        {
            Policies = policies,
            Measures = [.. measures],
            Window = window,
            Estimator =
                window is not null && scenario.Estimator == "auto" && !LindleyEngine.IsFasterFor(policies[0].Model)
                    ? "raw"
                    : scenario.Estimator,
            Run = scenario.Run with { Replications = null, Customers = null },
        };
}
