using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.EstimatorTrials;

/// <summary>Runs the estimators side by side. Each measure runs alone, so that its time is its own.</summary>
internal sealed class EstimatorStudy(Simulator simulator, Scenario scenario, RunOptions options)
{
    private const string Plain = "raw";
    private const long UsualCustomers = 1 << 20;
    private const long FewestCustomers = 1 << 14;
    private const long FewestReplications = 64;
    private const double ShortestTiming = 0.04;

    private static readonly string[] Combinations =
    [
        "lindley+control",
        "antithetic+control",
        "conditioning+control",
        "stratified+control",
        "rqmc+conditioning",
    ];

    private readonly Stopwatch clock = new();
    private readonly double limit = scenario.Run.MaxSeconds ?? 60;
    private readonly bool isSteady = scenario.Policies[0].Model.Horizon is SteadyState;
    private bool ranOutOfTime;

    /// <exception cref="InputException">The scenario cannot be run at all.</exception>
    public EstimatorTable Run()
    {
        clock.Start();
        IReadOnlyList<Warning> ofModel = simulator.Validate(scenario with { Estimator = Plain });
        List<(Warning Warning, string Estimator)> ofTrials = [];
        IReadOnlyList<Measure> measures =
            scenario.Measures.Count > 0
                ? scenario.Measures
                : DefaultMeasures.For([.. scenario.Policies.Select(policy => policy.Model)]);
        string[] names = [Plain, .. simulator.EstimatorNames.Except([Plain, "auto"]), .. Combinations, "auto"];
        List<Trial> trials = [];
        List<Refusal> refusals = [];
        foreach ((int index, Measure measure) in measures.Index())
        {
            HashSet<string> working = [];
            foreach (
                (int place, string name) in names
                    .Index()
                    .Where(entry => !entry.Item.Contains('+') || entry.Item.Split('+').All(working.Contains))
            )
            {
                options.Progress?.Report(
                    new(
                        trials.Sum(trial => trial.Estimate.Customers),
                        (index + ((double)place / names.Length)) / measures.Count
                    )
                );
                try
                {
                    List<RunResult> runs = Climb(
                        scenario with
                        {
                            Measures = [measure],
                            Estimator = name,
                            Window = null,
                        }
                    );
                    if (runs.Count == 0)
                    {
                        refusals.Add(new(name, measure.Name, "the run was stopped before it had a result."));
                        continue;
                    }

                    working.Add(name);
                    trials.AddRange(
                        scenario.Policies.Select(
                            (_, policy) => new Trial(name, [.. runs.Select(run => (run.Results[policy], run.Seconds))])
                        )
                    );
                    ofTrials.AddRange(
                        runs[^1]
                            .Warnings.Where(warning => !ofModel.Any(known => known.Code == warning.Code))
                            .Select(warning => (warning, name))
                    );
                }
                catch (InputException refusal) when (name != Plain)
                {
                    refusals.Add(new(name, measure.Name, Reason(refusal.Problems[0], measure)));
                }
            }
        }

        trials =
        [
            .. trials
                .GroupBy(trial => trial.Estimate.Policy)
                .SelectMany(policy => policy.GroupBy(trial => trial.Estimate.Measure))
                .SelectMany(WithSpeedUps),
        ];
        var result = new RunResult
        {
            Scenario = scenario.Name,
            Seed = scenario.Run.Seed,
            Confidence = scenario.Run.Confidence,
            TimeUnit = scenario.TimeUnit,
            StoppedBy =
                options.Cancellation.IsCancellationRequested ? StopReason.Interrupt
                : ranOutOfTime ? StopReason.Time
                : StopReason.Size,
            Results = [.. trials.Select(trial => trial.Estimate)],
            Warnings =
            [
                .. ofModel,
                .. ofTrials
                    .GroupBy(one => one.Warning, one => one.Estimator)
                    .Select(same =>
                        same.Key with
                        {
                            Message = $"With {string.Join(", ", same.Distinct())}: {same.Key.Message}",
                        }
                    ),
            ],
            Seconds = clock.Elapsed.TotalSeconds,
        };
        return new(result, trials, refusals);
    }

    /// <summary>
    /// The time to a given precision is proportional to the variance times the time taken (Hammersley and Handscomb's
    /// efficiency).
    /// </summary>
    private static IEnumerable<Trial> WithSpeedUps(IEnumerable<Trial> trials)
    {
        Trial? plain = trials.FirstOrDefault(trial => trial.Estimator == Plain);
        double? SpeedUp(Trial trial) =>
            plain is { Estimate.Value: not 0 }
                ? Math.Pow(plain.Estimate.StandardError / trial.Estimate.StandardError, 2)
                    * plain.Seconds
                    / trial.Seconds
                : null;
        return trials.Select(trial =>
            trial with
            {
                SpeedUp = SpeedUp(trial) is > 0 and < double.PositiveInfinity and var known ? known : null,
            }
        );
    }

    /// <summary>The cause alone. The table already names the estimator and the measure.</summary>
    private static string Reason(InputProblem problem, Measure measure) =>
        problem.Message.Split($" to {measure.Name}: ", 2)[^1].Split(" Use \"auto\"")[0].TrimEnd('.')
        + (problem.Policy is null ? "." : $" (under \"{problem.Policy}\").");

    /// <summary>
    /// Runs at sizes that grow fourfold, and keeps the quickest run of each. Code is slow until it has been compiled
    /// for speed, so the small sizes are timed again afterwards. So is all of "raw", which goes first and would flatter
    /// the others.
    /// </summary>
    private List<RunResult> Climb(Scenario trial)
    {
        long size = FullSize(),
            least = Math.Min(size, isSteady ? FewestCustomers : FewestReplications);
        long[] rungs = [.. new[] { size / 64, size / 16, size / 4, size }.Where(rung => rung >= least)];
        SortedList<long, RunResult> quickest = [];
        foreach (long rung in rungs.Concat(trial.Estimator == Plain ? rungs : rungs[..^1]))
        {
            for (double spent = 0; spent < ShortestTiming * rung / size; )
            {
                double left = limit - clock.Elapsed.TotalSeconds;
                RunSettings settings = trial.Run with
                {
                    Customers = isSteady ? rung : null,
                    Replications = isSteady ? null : rung,
                    MaxSeconds = left,
                };
                RunResult? run =
                    left > 0 && !options.Cancellation.IsCancellationRequested
                        ? simulator.Run(
                            trial with
                            {
                                Run = settings,
                            },
                            options with
                            {
                                Progress = null,
                                SkipsFitError = true,
                            }
                        )
                        : null;
                if (run is null || run.StoppedBy is StopReason.Time or StopReason.Interrupt)
                {
                    ranOutOfTime = true;
                    return [.. quickest.Values];
                }

                spent += Math.Max(run.Seconds, 1e-3);
                quickest[rung] =
                    quickest.TryGetValue(rung, out RunResult? earlier) && earlier.Seconds < run.Seconds ? earlier : run;
            }
        }

        return [.. quickest.Values];
    }

    /// <summary>
    /// The scenario's fixed size, or about a million customers. A power of two suits the quasi-random points.
    /// </summary>
    private long FullSize()
    {
        double each = Math.Max(4, scenario.Policies.Max(policy => Traffic.Of(policy.Model).ExpectedCustomers));
        return isSteady
            ? scenario.Run.Customers ?? UsualCustomers
            : scenario.Run.Replications
                ?? (long)Math.Pow(2, Math.Round(Math.Log2(Math.Max(4 * FewestReplications, UsualCustomers / each))));
    }
}
