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

    // For a standard deviation, whose own response is the mean square.
    private readonly ResponseAnalysis? meanReader;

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
        if (plan.Measure.Kind.IsDeviation())
        {
            var mean = plan.Measure with
            {
                Kind = plan.Measure.Kind == MeasureKind.WaitSd ? MeasureKind.MeanWait : MeasureKind.MeanSojourn,
            };
            var planOfMean = new Plan(plan.Model, mean, plan.Engine)
            {
                Sampling = plan.Sampling,
                Controls = plan.Controls,
            };
            meanReader = new(Model, scenario.Run, planOfMean, collector, sizes, windows);
        }
    }

    public int Policy { get; }

    public Plan Plan { get; }

    public SampleSizes Sizes { get; }

    public Windows? Windows { get; }

    /// <summary>The policy whose paths it is read from.</summary>
    public int SimulatedPolicy => ReferenceEquals(Plan.Model, Model) ? Policy : collector.Policy;

    private QueueModel Model => scenario.Policies[Policy].Model;

    /// <summary>
    /// Whether the paths are the policy's own, so that their plain average estimates the measure too.
    /// </summary>
    public bool HasPlainAverage => reader is not null && ReferenceEquals(Plan.Model, Model);

    public Statistic Read()
    {
        if (collector.Sums.Count == 0)
        {
            return Statistic.Missing;
        }

        var statistic = (reader is null ? null : ReadResponse(analysis => analysis.Read()))
            ?? Jackknife.Read(Plan.Sampler!, collector, response)
            ?? SparseEvents.Bound(SparseEvents.Scale(Model, Plan.Measure), Sizes.Trials);
        return WithRareInputs(statistic, hasFewWeights: EffectiveSampleSize() < RunWarnings.LeastEffectiveSize);
    }

    public Statistic ReadPlain() =>
        collector.Sums.Count == 0 ? Statistic.Missing : WithRareInputs(ReadResponse(analysis => analysis.ReadPlain()));

    public Statistic ReadAsIfDropped() => WithRareInputs(ReadResponse(analysis => analysis.ReadAsIfDropped()));

    public Statistic ReadWindow(int window) => WithRareInputs(ReadResponse(analysis => analysis.ReadWindow(window)));

    /// <summary>Whether its controls, if it has any, have had rows enough to show their worth.</summary>
    public bool IsWellFitted => reader?.IsWellFitted != false;

    /// <summary>Frees what a policy's measures share while they are read.</summary>
    public void EndAnalysis() => collector.Fits.ForEach(fit => fit.ForgetComplements());

    public Estimate Describe(Statistic statistic, Margin margin, long customers)
    {
        var interval = statistic.Within(margin);
        double most = Plan.Measure.Kind.DimensionOf() == Dimension.Share ? 1 : double.PositiveInfinity;
        var sample = Sizes.Sample;
        return new()
        {
            Policy = scenario.Policies[Policy].Name,
            Measure = Plan.Measure.Name,
            Estimator = Plan.Name,
            Value = Math.Clamp(statistic.Value, 0, most),
            StandardError = statistic.Error.StandardError,
            Lower = Math.Clamp(interval.Lower, 0, most),
            Upper = Math.Clamp(interval.Upper, 0, most),
            VarianceRatio = statistic.VarianceRatio,
            EffectiveSampleSize = EffectiveSampleSize(),
            Oversampled = collector.HasOversampled ? string.Join("; ", sample.Oversampled) : null,
            Replications = sample.Paths,
            Customers = customers,
            WarmUp = sample.Layout is { } layout ? (long)Math.Round(layout.WarmUp * sample.CustomersPerPath) : null,
        };
    }

    private Statistic ReadResponse(Func<ResponseAnalysis, Statistic> read) =>
        meanReader is null ? read(reader!) : Deviation.Of(read(meanReader), read(reader!));

    private Statistic WithRareInputs(Statistic statistic, bool hasFewWeights = false)
    {
        var unmet = statistic.IsCertain ? [] : collector.Exposures.Values.Where(input => !input.IsEnough).ToList();
        if (unmet.Count == 0 && !hasFewWeights)
        {
            return statistic;
        }

        // Which way a missing draw would move the measure is not known. Long gaps lower what long services raise.
        double share = unmet.Sum(input => input.MissedShare),
            size = Math.Abs(statistic.Value);
        var part = new ErrorBudget([])
        {
            Allowance = _ => new(size * share / (1 + share), size * share),
            IsSparse = true,
            Unmet = unmet,
        };
        return statistic with { Error = statistic.Error + part };
    }

    private double? EffectiveSampleSize() =>
        collector.Sums.Count == 0
            ? null
            : (Plan.Sampler ?? Plan.Response).EffectiveSampleSize(collector.Totals(response));
}
