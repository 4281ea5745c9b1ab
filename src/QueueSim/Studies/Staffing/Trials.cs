using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Scenarios;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Runs a scenario with other servers at one station. All runs have one seed, and share one time limit.
/// </summary>
internal sealed class Trials
{
    // A search looks at its estimates many times, so a verdict needs an interval that errs this many times less often.
    private const double Looks = 50;
    private const double DefaultSeconds = 60;

    // What a glance at the finished plan may take when the search has used up the time.
    private const double LeastGlanceSeconds = 1;

    private readonly Simulator simulator;
    private readonly Scenario scenario;
    private readonly RunOptions options;
    private readonly Policy policy;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Warning> warnings = [];
    private bool lastWasCutShort;

    public Trials(Simulator simulator, Scenario scenario, StaffingGoal goal, RunOptions options)
    {
        (this.simulator, this.scenario, this.options) = (simulator, scenario, options with { SkipsFitError = true });
        Targets =
            goal.Targets.Count > 0
                ? goal.Tested
                : throw new InputException("Give a target, as in --target \"serviceLevel(20s)>=0.8\".");
        policy = scenario.Policies[
            goal.Policy is null ? 0 : IndexOf(goal.Policy, [.. scenario.Policies.Select(each => each.Name)], "--policy")
        ];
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
                    $"The arrivals are a trace, so {what} cut to that one day, with no allowance for others. "
                        + $"On another day the rushes will fall differently, and {which} may miss the targets."
                )
            );
        }

        string[] stations = [.. Model.Stations.Select(station => station.Name)];
        string? named = goal.Station
            ?? (Targets.Select(target => target.Measure.Station).Distinct().ToList() is [var only] ? only : null);
        StationIndex =
            named is not null ? IndexOf(named, stations, "--station")
            : stations.Length == 1 ? 0
            : throw new InputException(
                $"The scenario has several stations. Pick the one to staff with --station: {Spelling.Choice(stations)}."
            );
        var normal = new NormalDistribution(0, 1);
        Strictness =
            normal.SurvivalQuantile((1 - Confidence) / 2 / Looks) / normal.SurvivalQuantile((1 - Confidence) / 2);
    }

    public IReadOnlyList<Target> Targets { get; }

    public QueueModel Model => policy.Model;

    public int StationIndex { get; }

    public Station Station => Model.Stations[StationIndex];

    /// <summary>The most servers that could make a difference.</summary>
    public int Most => Math.Min(Station.Capacity ?? int.MaxValue, Limits.Servers);

    public double Confidence => scenario.Run.Confidence;

    public double Precision => scenario.Run.Precision;

    /// <summary>The factor by which an interval is widened before it may settle a call.</summary>
    public double Strictness { get; }

    /// <summary>
    /// None once the search is cancelled, so that it ends as at its time limit: with what it has shown.
    /// </summary>
    public double SecondsLeft =>
        IsCancelled ? 0 : (scenario.Run.MaxSeconds ?? DefaultSeconds) - clock.Elapsed.TotalSeconds;

    private bool IsTrace => Model.Classes.Any(customers => customers.Arrivals is TraceArrivals);

    private bool IsCancelled => options.Cancellation.IsCancellationRequested;

    private StopReason EarlyEnd => IsCancelled ? StopReason.Interrupt : StopReason.Time;

    public static bool WasCutShort(RunResult result) => result.StoppedBy is StopReason.Time or StopReason.Interrupt;

    /// <summary>
    /// Whether time ran out before a steady state's warm-up had ended, or before there was anything to show.
    /// </summary>
    public static bool ProvesNothing(RunResult result) =>
        result.Warnings.Any(warning => warning.Code == "unsettled") || result.Results.All(row => row.Replications == 0);

    /// <summary>Whether the run has met the model's rare inputs, any of which could overturn a verdict.</summary>
    public static bool IsInformed(RunResult result) => !result.Warnings.Any(warning => warning.Code == "rare-input");

    public QueueModel With(Servers servers) => With(Station with { Servers = servers });

    /// <summary>A server for everyone who can get in.</summary>
    public QueueModel Unlimited() =>
        With(
            Station with
            {
                Servers = Station.Capacity is { } places ? Servers.Fixed(places) : Servers.Infinite,
                Dispatch = "shared",
            }
        );

    /// <summary>Why a model cannot be run, as when its line would grow without bound; null if it can.</summary>
    public InputException? Objection(QueueModel model, IEnumerable<Measure> measures, double? window = null)
    {
        try
        {
            simulator.Validate(Ask([new Policy("default", model)], measures, window));
            return null;
        }
        catch (InputException error)
        {
            return error;
        }
    }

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
        var question = Ask(policies, measures, window);
        var result =
            SecondsLeft <= 0
                ? NotRun(question)
                : simulator.Run(
                    question with
                    {
                        Run = question.Run with { MaxSeconds = Math.Max(0.05, shareOfTime * SecondsLeft) },
                    },
                    options with
                    {
                        IsDone = isDone,
                    }
                );
        lastWasCutShort = WasCutShort(result);
        return result;
    }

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
            return IsCancelled ? null : simulator.Run(question, options with { IsDone = IsDone });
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
    public StaffingPlan Conclude(Servers servers, RunResult result, bool decided) =>
        new()
        {
            Policy = policy.Name,
            Station = Station.Name,
            Servers = servers,
            Decided = decided && IsInformed(result),
            IsOneReplay = IsTrace && Certainty.NothingIsRandom(With(servers)),
            Result = result with
            {
                Seconds = clock.Elapsed.TotalSeconds,
                StoppedBy =
                    IsCancelled || (!decided && (lastWasCutShort || SecondsLeft <= 0))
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

    private static int IndexOf(string name, string[] names, string flag) =>
        Array.IndexOf(names, names.Contains(name) ? name : Spelling.Find(name, names)) is >= 0 and int index
            ? index
            : throw new InputException(
                $"{flag} \"{Spelling.Excerpt(name)}\" is not in the scenario; use {Spelling.Choice(names)}."
            );

    private RunResult NotRun(Scenario question) =>
        new()
        {
            Scenario = question.Name,
            Seed = question.Run.Seed,
            Confidence = question.Run.Confidence,
            TimeUnit = question.TimeUnit,
            StoppedBy = EarlyEnd,
            Results =
            [
                .. question.Policies.SelectMany(
                    _ => question.Measures,
                    (each, measure) =>
                        new Estimate
                        {
                            Policy = each.Name,
                            Measure = measure.Name,
                            Estimator = question.Estimator,
                            Value = double.NaN,
                            StandardError = double.NaN,
                            Lower = double.NaN,
                            Upper = double.NaN,
                        }
                ),
            ],
            Warnings =
            [
                new(
                    "no-estimate",
                    IsCancelled
                        ? "The search was interrupted before these servers could be tried, so they are only a guess."
                        : "Time ran out before these servers could be tried, so they are only a guess. "
                            + "Raise run.maxSeconds."
                ),
            ],
        };

    private QueueModel With(Station station) =>
        Model with
        {
            Stations = [.. Model.Stations.Select((other, index) => index == StationIndex ? station : other)],
        };

    // Windows are plain averages under any estimator, so a cleverer one would only cost time.
    private Scenario Ask(IReadOnlyList<Policy> policies, IEnumerable<Measure> measures, double? window) =>
        scenario with
        {
            Policies = policies,
            Measures = [.. measures],
            Window = window,
            Estimator = window is not null && scenario.Estimator == "auto" ? "raw" : scenario.Estimator,
            Run = scenario.Run with { Replications = null, Customers = null },
        };
}
