using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Replications;
using QueueSim.Measures;
using QueueSim.Model;

namespace QueueSim.Estimation.Analysis;

/// <summary>One measure of one policy, the plan that estimates it, and what the run says of it so far.</summary>
internal sealed class Estimand
{
    private readonly Scenario scenario;
    private readonly Collector collector;
    private readonly Range response;
    private readonly ResponseAnalysis? reader;

    public Estimand(Scenario scenario, int policy, Plan plan, Collector collector, SampleSizes sizes, Windows? windows)
    {
        (this.scenario, Policy, Plan, this.collector, Sizes, Windows) = (
            scenario,
            policy,
            plan,
            collector,
            sizes,
            windows
        );
        response = collector.Watch(plan.Sampler ?? plan.Response);
        reader = plan.Sampler is null ? new(Model, scenario.Run, plan, collector, sizes, windows) : null;
    }

    public int Policy { get; }

    public Plan Plan { get; }

    public SampleSizes Sizes { get; }

    public Windows? Windows { get; }

    /// <summary>The policy whose paths it is read from.</summary>
    public int SimulatedPolicy => ReferenceEquals(Plan.Model, Model) ? Policy : collector.Policy;

    private QueueModel Model => scenario.Policies[Policy].Model;

    public Statistic Read()
    {
        if (collector.Sums.Count == 0)
        {
            return Statistic.Missing;
        }

        var statistic = reader?.Read()
            ?? Jackknife.Read(Plan.Sampler!, collector, response)
            ?? Unseen.Bound(0, Model, Plan.Measure, Sizes.Trials);
        return statistic.Evidence == Evidence.Enough && EffectiveSampleSize() < RunWarnings.LeastEffectiveSize
            ? statistic with
            {
                Evidence = Evidence.Little,
            }
            : statistic;
    }

    public Statistic ReadWindow(int window) => reader!.ReadWindow(window);

    public Estimate Describe(Statistic statistic, double confidence, long customers)
    {
        var interval = statistic.IntervalAt(confidence);
        double most = Plan.Measure.Kind.DimensionOf() == Dimension.Share ? 1 : double.PositiveInfinity;
        var sample = Sizes.Sample;
        return new()
        {
            Policy = scenario.Policies[Policy].Name,
            Measure = Plan.Measure.Name,
            Estimator = Plan.Name,
            Value = Math.Clamp(statistic.Value, 0, most),
            StandardError = statistic.StandardError,
            Lower = Math.Clamp(interval.Lower, 0, most),
            Upper = Math.Clamp(interval.Upper, 0, most),
            VarianceRatio = statistic.VarianceRatio,
            EffectiveSampleSize = EffectiveSampleSize(),
            Replications = sample.Paths,
            Customers = customers,
            WarmUp = sample.Course is { } course ? (long)Math.Round(course.WarmUp * sample.CustomersPerPath) : null,
        };
    }

    private double? EffectiveSampleSize() =>
        collector.Sums.Count == 0
            ? null
            : (Plan.Sampler ?? Plan.Response).EffectiveSampleSize(collector.Totals(response));
}
