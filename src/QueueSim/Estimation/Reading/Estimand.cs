using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Running;
using QueueSim.Measures;
using QueueSim.Model;

namespace QueueSim.Estimation.Reading;

/// <summary>One measure of one policy, the plan that estimates it, and what the run says of it so far.</summary>
internal sealed class Estimand
{
    private readonly Scenario scenario;
    private readonly Rig rig;
    private readonly Range response;
    private readonly ResponseReader? reader;

    public Estimand(Scenario scenario, int policy, Plan plan, Rig rig, Schedule schedule, Windows? windows)
    {
        (this.scenario, Policy, Plan, this.rig, Schedule, Windows) = (scenario, policy, plan, rig, schedule, windows);
        response = rig.Watch(plan.Sampler ?? plan.Response);
        reader = plan.Sampler is null ? new(Model, scenario.Run, plan, rig, schedule, windows) : null;
    }

    public int Policy { get; }

    public Plan Plan { get; }

    public Schedule Schedule { get; }

    public Windows? Windows { get; }

    /// <summary>The policy whose paths it is read from.</summary>
    public int SimulatedPolicy => ReferenceEquals(Plan.Model, Model) ? Policy : rig.Policy;

    private QueueModel Model => scenario.Policies[Policy].Model;

    public Reading Read()
    {
        if (rig.Sums.Count == 0)
        {
            return Reading.Missing;
        }

        var reading = reader?.Read()
            ?? Jackknife.Read(Plan.Sampler!, rig, response)
            ?? Unseen.Bound(0, Model, Plan.Measure, Schedule.Trials);
        return reading.Evidence == Evidence.Enough && EffectiveSampleSize() < RunWarnings.LeastEffectiveSize
            ? reading with
            {
                Evidence = Evidence.Little,
            }
            : reading;
    }

    public Reading ReadWindow(int window) => reader!.ReadWindow(window);

    public Estimate Describe(Reading reading, double confidence, long customers)
    {
        var interval = reading.IntervalAt(confidence);
        double most = Plan.Measure.Kind.DimensionOf() == Dimension.Share ? 1 : double.PositiveInfinity;
        var cohort = Schedule.Cohort;
        return new()
        {
            Policy = scenario.Policies[Policy].Name,
            Measure = Plan.Measure.Name,
            Estimator = Plan.Name,
            Value = Math.Clamp(reading.Value, 0, most),
            StandardError = reading.StandardError,
            Lower = Math.Clamp(interval.Lower, 0, most),
            Upper = Math.Clamp(interval.Upper, 0, most),
            VarianceRatio = reading.VarianceRatio,
            EffectiveSampleSize = EffectiveSampleSize(),
            Replications = cohort.Paths,
            Customers = customers,
            WarmUp = cohort.Course is { } course ? (long)Math.Round(course.WarmUp * cohort.CustomersPerPath) : null,
        };
    }

    private double? EffectiveSampleSize() =>
        rig.Sums.Count == 0 ? null : (Plan.Sampler ?? Plan.Response).EffectiveSampleSize(rig.Totals(response));
}
