using QueueSim.Estimation.Reading;
using QueueSim.Estimation.Running;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimation;

/// <summary>The readings of all estimands after a round.</summary>
internal sealed class Look : ILook
{
    private readonly Scenario scenario;
    private readonly RunControl control;

    public Look(int number, Scenario scenario, List<Estimand> estimands, StoppingRule rule, RunControl control)
    {
        (Number, this.scenario, Estimands, this.control) = (number, scenario, estimands, control);
        Readings = estimands.ConvertAll(estimand => estimand.Read());
        Shortfalls = [.. estimands.Select((estimand, index) => rule.Shortfall(estimand, Readings[index]))];
    }

    public int Number { get; }

    /// <summary>By policy and, within it, by measure; and so are the readings and the shortfalls.</summary>
    public List<Estimand> Estimands { get; }

    public List<Reading.Reading> Readings { get; }

    public double[] Shortfalls { get; }

    public bool ReachedPrecision => Array.TrueForAll(Shortfalls, shortfall => shortfall <= 1);

    public bool IsTrusted(int policy, int measure) =>
        StoppingRule.IsTrusted(Readings[Index(policy, measure)]) || Shortfalls[Index(policy, measure)] <= 1;

    public Estimate Estimate(int policy, int measure, double confidence) =>
        Estimands[Index(policy, measure)]
            .Describe(
                Readings[Index(policy, measure)],
                confidence,
                control.CustomersOf(Estimands[Index(policy, measure)].SimulatedPolicy)
            ) with
        {
            Exact = Formulas.Exact(scenario.Policies[policy].Model, scenario.Measures[measure]),
        };

    public Difference Difference(int policy, int baseline, int measure, double confidence)
    {
        bool isSame = ModelEquality.AreSame(scenario.Policies[policy].Model, scenario.Policies[baseline].Model);
        var reading = Readings[Index(policy, measure)].Less(Readings[Index(baseline, measure)], isSame);
        var interval = reading.IntervalAt(confidence);
        return new()
        {
            Policy = scenario.Policies[policy].Name,
            Baseline = scenario.Policies[baseline].Name,
            Measure = scenario.Measures[measure].Name,
            Value = reading.Value,
            StandardError = reading.StandardError,
            Lower = interval.Lower,
            Upper = interval.Upper,
            VarianceRatio = reading.VarianceRatio,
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
