using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;
using QueueSim.Theory;

namespace QueueSim.Studies.Sensitivity;

/// <summary>Finds how each measure moves with each of some numbers, by a run for each number.</summary>
internal sealed class SensitivityStudy(
    Simulator simulator,
    ScenarioDocument document,
    ScenarioVocabulary vocabulary,
    RunOptions options
)
{
    // A derivative is a small difference between two measures, and costs far more than either.
    private const double UsualPrecision = 0.03;

    // An elasticity below these is wanted only as closely as one of that size: it may well be 0.
    private const double SmallIfNamed = 0.2;
    private const double SmallByDefault = 1;

    private const double DefaultSeconds = 60;

    // Most runs need less than their part of the time, so each may take this many parts.
    private const double PartsOfTime = 2;
    private const double LeastSeconds = 0.05;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly List<Warning> warnings = [];

    /// <summary>With no paths, it takes every rate and mean.</summary>
    /// <exception cref="InputException">The scenario cannot be run, or a path leads to no number.</exception>
    public SensitivityResult Run(IReadOnlyList<string> paths)
    {
        var scenario = document.Read(vocabulary) with { Window = null };
        simulator.Validate(scenario);
        var parameters = paths.Count > 0 ? Named(scenario, paths) : Usual(scenario);
        double limit = scenario.Run.MaxSeconds
            ?? (scenario.Run.HasFixedSize ? double.PositiveInfinity : DefaultSeconds);
        double SecondsFor(int runsLeft) =>
            Math.Max(LeastSeconds, (limit - clock.Elapsed.TotalSeconds) * Math.Min(1, PartsOfTime / runsLeft));

        var progress = new SearchProgress(options.Progress, () => 0);
        progress.Begin("Estimating the measures", 0);
        var levels = simulator.Run(
            scenario with
            {
                Run = scenario.Run with { MaxSeconds = SecondsFor(parameters.Count + 2) },
            },
            options with
            {
                SkipsFitError = true,
                Progress = progress,
            }
        );
        progress.Add(levels);
        var goal = new SlopeGoal(
            document.Root["run"]?["precision"] is { IsNull: false } ? scenario.Run.Precision : UsualPrecision,
            paths.Count > 0 ? SmallIfNamed : SmallByDefault,
            HasNamedMeasures: scenario.Measures.Count > 0
        );
        var measures = goal.HasNamedMeasures
            ? scenario.Measures
            : DefaultMeasures.For([.. scenario.Policies.Select(policy => policy.Model)]);
        List<Slope> slopes = [];
        var customers = scenario.Policies.ToDictionary(policy => policy.Name, _ => 0L);
        var reason = levels.StoppedBy;
        foreach (var (index, (policy, parameter)) in parameters.Index())
        {
            var one = scenario with { Policies = [scenario.Policies[policy]], Measures = measures };
            Estimate[] own = [.. levels.Results.Where(row => row.Policy == one.Policies[0].Name)];
            progress.Begin($"Varying {parameter.Path}", (index + 1.0) / (parameters.Count + 1));
            var run = new SlopeRun(simulator, one, parameter, own, goal, options, progress);
            slopes.AddRange(run.Find(SecondsFor(parameters.Count - index)));
            warnings.AddRange(run.Warnings);
            customers[one.Policies[0].Name] += run.Customers;
            reason = run.StoppedBy > reason ? run.StoppedBy : reason;
        }

        return new(
            levels with
            {
                StoppedBy = reason,
                Results =
                [
                    .. levels.Results.Select(row => row with { Customers = row.Customers + customers[row.Policy] }),
                ],
                Differences = [],
                Warnings = [.. levels.Warnings.Concat(warnings).Distinct()],
                Seconds = clock.Elapsed.TotalSeconds,
            },
            [.. levels.Results.SelectMany(level => Ranked(slopes.Where(slope => ReferenceEquals(slope.Level, level))))]
        );
    }

    /// <summary>One more stays beside one fewer. Shifts, which have no elasticity, come last.</summary>
    private static IEnumerable<Slope> Ranked(IEnumerable<Slope> slopes) =>
        slopes
            .GroupBy(slope => slope.Parameter)
            .OrderByDescending(rows => rows.Max(slope => Math.Abs(slope.Elasticity)))
            .SelectMany(rows => rows);

    private List<(int Policy, Parameter Parameter)> Named(Scenario scenario, IReadOnlyList<string> paths)
    {
        List<(int Policy, Parameter Parameter)> parameters = [];
        foreach (string path in paths.Select(path => path.Trim()))
        {
            int before = parameters.Count;
            try
            {
                for (int policy = 0; policy < scenario.Policies.Count; policy++)
                {
                    if (Parameter.At(document, vocabulary, scenario, policy, path) is { } parameter)
                    {
                        parameters.Add((policy, parameter));
                    }
                }
            }
            catch (InputException refusal)
            {
                throw new InputException($"--by \"{Spelling.Excerpt(path)}\": {refusal.Problems[0].Message}");
            }

            if (parameters.Count == before)
            {
                string[] usual = [.. DefaultParameters.Of(document.Root, 0).DefaultIfEmpty("arrivals.rate")];
                throw new InputException(
                    $"--by \"{Spelling.Excerpt(path)}\": the model has no such number; {Spelling.Cure(path, usual)} "
                        + "One that the file leaves out needs a value from --set."
                );
            }
        }

        return [.. parameters.DistinctBy(each => (each.Policy, each.Parameter.Path.ToUpperInvariant()))];
    }

    private List<(int Policy, Parameter Parameter)> Usual(Scenario scenario)
    {
        List<(int, Parameter)> parameters = [];
        for (int policy = 0; policy < scenario.Policies.Count; policy++)
        {
            foreach (string path in DefaultParameters.Of(document.Root, policy))
            {
                try
                {
                    if (Parameter.At(document, vocabulary, scenario, policy, path) is { } parameter)
                    {
                        parameters.Add((policy, parameter));
                    }
                }
                catch (InputException refusal)
                {
                    warnings.Add(new("not-varied", $"{path} was left as it is: {refusal.Problems[0].Message}"));
                }
            }
        }

        return parameters.Count > 0
            ? parameters
            : throw new InputException("The scenario has no rate or mean to vary. Name a number with --by PATH.");
    }
}
