using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.Replications;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimation;

/// <summary>The statistics of all estimands after a round.</summary>
internal sealed class InterimAnalysis : ILook
{
    private readonly Scenario scenario;
    private readonly RunControl control;

    public InterimAnalysis(
        int number,
        Scenario scenario,
        List<Estimand> estimands,
        StoppingRule rule,
        RunControl control
    )
    {
        (Number, this.scenario, Estimands, this.control) = (number, scenario, estimands, control);
        Statistics = estimands.ConvertAll(estimand => estimand.Read());
        Shortfalls = [.. estimands.Select((estimand, index) => rule.Shortfall(estimand, Statistics[index]))];
    }

    public int Number { get; }

    /// <summary>By policy and, within it, by measure; and so are the statistics and the shortfalls.</summary>
    public List<Estimand> Estimands { get; }

    public List<Statistic> Statistics { get; }

    public double[] Shortfalls { get; }

    public bool ReachedPrecision => Array.TrueForAll(Shortfalls, shortfall => shortfall <= 1);

    public bool IsTrusted(int policy, int measure) =>
        StoppingRule.IsTrusted(Statistics[Index(policy, measure)]) || Shortfalls[Index(policy, measure)] <= 1;

    public Estimate Estimate(int policy, int measure, double confidence) =>
        Estimands[Index(policy, measure)]
            .Describe(
                Statistics[Index(policy, measure)],
                confidence,
                control.CustomersOf(Estimands[Index(policy, measure)].SimulatedPolicy)
            ) with
        {
            Exact = Formulas.Exact(scenario.Policies[policy].Model, scenario.Measures[measure]),
        };

    public Difference Difference(int policy, int baseline, int measure, double confidence)
    {
        bool isSame = ModelEquality.AreSame(scenario.Policies[policy].Model, scenario.Policies[baseline].Model);
        var statistic = Statistics[Index(policy, measure)].Less(Statistics[Index(baseline, measure)], isSame);
        var interval = statistic.IntervalAt(confidence);
        return new()
        {
            Policy = scenario.Policies[policy].Name,
            Baseline = scenario.Policies[baseline].Name,
            Measure = scenario.Measures[measure].Name,
            Value = statistic.Value,
            StandardError = statistic.StandardError,
            Lower = interval.Lower,
            Upper = interval.Upper,
            VarianceRatio = statistic.VarianceRatio,
        };
    }

    public IReadOnlyList<Estimate> Windows(int policy, int measure, double confidence)
    {
        var estimand = Estimands[Index(policy, measure)];
        return estimand.Windows is not { } windows
            ? []
            :
            [
                .. Enumerable
                    .Range(0, windows.Count)
                    .Select(window =>
                        estimand.Describe(estimand.ReadWindow(window), confidence, control.CustomersOf(policy)) with
                        {
                            From = windows.From(window),
                            To = windows.To(window),
                        }
                    ),
            ];
    }

    private int Index(int policy, int measure) => policy * scenario.Measures.Count + measure;
}
