using QueueSim.Estimation.Replications;
using QueueSim.Model;
using QueueSim.Theory;
using static System.FormattableString;

namespace QueueSim.Estimation.FitErrors;

/// <summary>Gives the results of a fitted scenario their second interval, by runs on common random numbers.</summary>
/// <param name="scenario">The scenario, with its measures.</param>
/// <param name="run">Runs another scenario, with no regard to its fit.</param>
/// <param name="accepts">Whether another scenario can be run.</param>
internal sealed class FitError(Scenario scenario, Func<Scenario, RunResult> run, Func<Scenario, bool> accepts)
{
    // The effects need only be known to about a tenth, and their models share all their random numbers.
    private const double CustomersForAPolicy = 3e6;
    private const double FewestCustomers = 1e5;
    private const double MostCustomers = 4e5;
    private const int FewestReplications = 4;
    private const int MostReplications = 20_000;

    // A model with a higher load forgets its start more slowly, and there is no time to find out how slowly.
    private const int LongerWarmUp = 2;

    private const double DefaultSeconds = 60;

    public RunResult AddTo(RunResult result)
    {
        var (results, windows, warnings) = (
            result.Results.ToArray(),
            result.Windows.ToArray(),
            result.Warnings.ToList()
        );
        double seconds = result.Seconds;

        // The time limit starts afresh, so that a run which used all of it still gets its second interval.
        double? limit = seconds + (scenario.Run.MaxSeconds ?? (scenario.Run.HasFixedSize ? null : DefaultSeconds));
        foreach (var policy in scenario.Policies.Where(each => FittedInputs.AnyIn(each.Model)))
        {
            var inputs = new FittedInputs(policy.Model);
            var experiment = new FitExperiment(policy.Model, inputs, scenario.Run);
            if (inputs.IsIncomplete)
            {
                warnings.Add(
                    new(
                        "fit-left-out",
                        "fitLower and fitUpper allow only for the arrivals, service, wrap-up and patience. "
                            + "The fittedTo of another distribution is left out."
                    )
                );
            }

            if (experiment.Models.Count == 1)
            {
                continue;
            }

            var own = results.First(row => row.Policy == policy.Name);
            var found = seconds >= limit ? null : run(Trial(experiment, own, limit - seconds));
            seconds += found?.Seconds ?? 0;
            if (found?.StoppedBy is null or StopReason.Time or StopReason.Interrupt)
            {
                warnings.Add(
                    new(
                        "fit-left-out",
                        "The run ended before the fit's own error was found, so the intervals take "
                            + "the fitted model as true. Raise run.maxSeconds."
                    )
                );
                break;
            }

            Widen(results, found.Results, policy.Name, experiment);
            Widen(windows, found.Windows, policy.Name, experiment);
        }

        return result with
        {
            Seconds = seconds,
            Results = results,
            Windows = windows,
            Warnings = [.. warnings.Distinct()],
        };
    }

    private static string NameOf(int model) => Invariant($"{model}");

    private Scenario Trial(FitExperiment experiment, Estimate own, double? seconds)
    {
        var model = experiment.Models[0];
        double customers = Math.Clamp(CustomersForAPolicy / experiment.Models.Count, FewestCustomers, MostCustomers);
        bool isSteady = model.Horizon is SteadyState;
        long? replications = isSteady
            ? null
            : (long)Math.Clamp(customers / Traffic.Of(model).ExpectedCustomers, FewestReplications, MostReplications);
        var trial = scenario with
        {
            // A few long days are too few to fit controls on.
            Estimator = model.Horizon is UntilClose && replications < SampleSizes.LeastUnits ? "raw" : "auto",
            Run = new()
            {
                Seed = scenario.Run.Seed,
                MaxSeconds = seconds,
                Customers = isSteady ? (long)customers : null,
                WarmUp = isSteady ? LongerWarmUp * own.WarmUp : null,
                Replications = replications,
            },
        };
        return trial with
        {
            Policies =
            [
                .. experiment
                    .Models.Select((each, index) => new Policy(NameOf(index), each))
                    .Where((policy, index) => index == 0 || accepts(trial with { Policies = [policy] })),
            ],
        };
    }

    private void Widen(Estimate[] rows, IReadOnlyList<Estimate> trials, string policy, FitExperiment experiment)
    {
        var values = trials.ToLookup(row => (row.Policy, row.Measure, row.From), row => (double?)row.Value);
        foreach (var (index, row) in rows.Index().Where(each => each.Item.Policy == policy).ToList())
        {
            double?[] own =
            [
                .. experiment.Models.Select(
                    (_, model) => values[(NameOf(model), row.Measure, row.From)].FirstOrDefault()
                ),
            ];
            if (own[0] is not null)
            {
                rows[index] = experiment.Widen(row, scenario.Measures.First(each => each.Name == row.Measure), own);
            }
        }
    }
}
