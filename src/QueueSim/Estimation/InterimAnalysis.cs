using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.Replications;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimation;

/// <summary>The statistics of all estimands after a round.</summary>
internal sealed class InterimAnalysis : IInterimAnalysis
{
    private readonly Scenario scenario;
    private readonly RunControl control;
    private readonly Statistic?[] plainAverages;

    public InterimAnalysis(
        int number,
        Scenario scenario,
        List<Estimand> estimands,
        StoppingRule rule,
        RunControl control
    )
    {
        (Number, this.scenario, Estimands, this.control) = (number, scenario, estimands, control);
        plainAverages = new Statistic?[estimands.Count];
        Statistics = [];
        foreach (var (index, estimand) in estimands.Index())
        {
            Statistics.Add(estimand.Read());
            if ((index + 1) % scenario.Measures.Count == 0)
            {
                estimands
                    .GetRange(Index(estimand.Policy, 0), scenario.Measures.Count)
                    .ForEach(own => own.EndAnalysis());
            }
        }

        Shortfalls = [.. estimands.Select((estimand, index) => rule.Shortfall(estimand, Statistics[index]))];
    }

    public int Number { get; }

    /// <summary>By policy and, within it, by measure; and so are the statistics and the shortfalls.</summary>
    public List<Estimand> Estimands { get; }

    public List<Statistic> Statistics { get; }

    public double[] Shortfalls { get; }

    public bool ReachedPrecision => Array.TrueForAll(Shortfalls, shortfall => shortfall <= 1);

    public bool IsTrusted(int policy, int measure)
    {
        int index = Index(policy, measure);
        return Statistics[index] is { IsCertain: true } or { Error.IsNearNormal: true }
            || (Shortfalls[index] <= 1 && Statistics[index].Error.Unmet.Count == 0);
    }

    public bool HasMetRareInputs(int policy, int measure) => Statistics[Index(policy, measure)].Error.Unmet.Count == 0;

    public bool AwaitsRareInputs =>
        Estimands.Index().Any(each => StoppingRule.AwaitsRareInput(each.Item, Statistics[each.Index]));

    public Estimate Estimate(int policy, int measure, double confidence, bool toDecide = false)
    {
        var (estimand, statistic) = (Estimands[Index(policy, measure)], Statistics[Index(policy, measure)]);
        long customers = control.CustomersOf(estimand.SimulatedPolicy);
        return estimand.Describe(statistic, MarginOf(statistic, confidence, toDecide), customers) with
        {
            Exact = Formulas.Exact(scenario.Policies[policy].Model, scenario.Measures[measure]),
        };
    }

    public Difference Difference(int policy, int baseline, int measure, double confidence, bool toDecide = false)
    {
        var statistic = Subtract(policy, baseline, measure);
        var (lower, upper) = statistic.Within(MarginOf(statistic, confidence, toDecide));
        double apart = double.Hypot(
                Statistics[Index(policy, measure)].Error.StandardError,
                Statistics[Index(baseline, measure)].Error.StandardError
            ),
            gain = Math.Pow(apart / statistic.Error.StandardError, 2);
        return new()
        {
            Policy = scenario.Policies[policy].Name,
            Baseline = scenario.Policies[baseline].Name,
            Measure = scenario.Measures[measure].Name,
            Value = statistic.Value,
            StandardError = statistic.Error.StandardError,
            Lower = lower,
            Upper = upper,
            VarianceRatio = statistic.Error.Sampling.StandardError > 0 && double.IsFinite(gain) ? gain : null,
        };
    }

    public Statistic Whole(int policy, int measure) => Statistics[Index(policy, measure)];

    public Statistic Window(int policy, int measure, int window) =>
        Estimands[Index(policy, measure)].ReadWindow(window);

    public IReadOnlyList<Estimate> Windows(int policy, int measure, double confidence, bool toDecide = false)
    {
        var estimand = Estimands[Index(policy, measure)];
        List<Estimate> estimates = [];
        for (int window = 0; window < estimand.Windows?.Count; window++)
        {
            var statistic = estimand.ReadWindow(window);
            var margin = MarginOf(statistic, confidence, toDecide);
            estimates.Add(
                estimand.Describe(statistic, margin, control.CustomersOf(policy)) with
                {
                    From = estimand.Windows.From(window),
                    To = estimand.Windows.To(window),
                }
            );
        }

        return estimates;
    }

    /// <summary>Every estimate, difference and window, with no warnings yet.</summary>
    public RunResult ToResult(StopReason reason)
    {
        double confidence = scenario.Run.Confidence;
        List<Estimate> results = [],
            windows = [];
        List<Difference> differences = [];
        for (int policy = 0; policy < scenario.Policies.Count; policy++)
        {
            for (int measure = 0; measure < scenario.Measures.Count; measure++)
            {
                results.Add(Estimate(policy, measure, confidence));
                windows.AddRange(Windows(policy, measure, confidence));
                if (policy > 0)
                {
                    differences.Add(Difference(policy, 0, measure, confidence));
                }
            }
        }

        return new()
        {
            Scenario = scenario.Name,
            Seed = scenario.Run.Seed,
            Confidence = confidence,
            TimeUnit = scenario.TimeUnit,
            StoppedBy = reason,
            Results = results,
            Differences = differences,
            Windows = windows,
            Seconds = control.Seconds,
        };
    }

    private static Margin MarginOf(Statistic statistic, double confidence, bool toDecide) =>
        toDecide ? statistic.Error.MarginForDecisions(confidence) : statistic.Error.MarginAt(confidence);

    /// <summary>Whether two models have the same parts, as far as a measure depends on them.</summary>
    private static bool GiveSameValues(QueueModel a, QueueModel b, Measure measure) =>
        ModelEquality.AreSame(a, b)
        || (
            measure is { Kind: MeasureKind.Arrivals, Station: null }
            && (a.Horizon, a.Initial) == (b.Horizon, b.Initial)
            && a.Classes.Count == b.Classes.Count
            && a.Classes.Zip(b.Classes)
                .All(pair =>
                    (pair.First.Name, pair.First.Arrivals) == (pair.Second.Name, pair.Second.Arrivals)
                    && pair.First.Arrivals is not PopulationArrivals
                )
        );

    /// <summary>
    /// Each policy's estimator is fitted to its own noise, and what is left of two may cancel less well than the whole
    /// did. The plain averages' difference is then the better one.
    /// </summary>
    public Statistic Subtract(int policy, int baseline, int measure)
    {
        var (first, second) = (Index(policy, measure), Index(baseline, measure));
        var difference = Statistics[first].Less(Statistics[second]);
        var (model, other) = (scenario.Policies[policy].Model, scenario.Policies[baseline].Model);
        if (double.IsFinite(difference.Value) && GiveSameValues(model, other, scenario.Measures[measure]))
        {
            return Statistic.Certain(0);
        }

        return
            Estimands[first].HasPlainAverage
            && Estimands[second].HasPlainAverage
            && Plain(first).Less(Plain(second)) is var plain
            && plain.Error.StandardError < difference.Error.StandardError
            ? plain
            : difference;
    }

    private Statistic Plain(int index) => plainAverages[index] ??= Estimands[index].ReadPlain();

    private int Index(int policy, int measure) => policy * scenario.Measures.Count + measure;
}
