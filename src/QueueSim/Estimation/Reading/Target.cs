using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Running;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Theory;

namespace QueueSim.Estimation.Reading;

/// <summary>One measure of one policy: where its plan's sums lie in an experiment, and what they say so far.</summary>
internal sealed class Target
{
    private readonly Scenario scenario;
    private readonly Experiment experiment;
    private readonly Range response;
    private readonly int plain, spread, fitted, firstWindow;
    private readonly FitTable? table;
    private readonly LogHistogram[] histogram = [], windowHistograms = [];
    private readonly bool hasAtoms;

    public Target(Scenario scenario, int policy, Plan plan, Experiment experiment, Schedule schedule, Windows? windows)
    {
        (this.scenario, Policy, Plan, this.experiment, Schedule, Windows) = (scenario, policy, plan, experiment, schedule, windows);
        response = experiment.Watch(plan.Sampler ?? plan.Response);
        if (plan.Sampler is not null)
        {
            return;
        }

        plain = experiment.Watch(plan.Plain).Start.Value;
        spread = plan.Sampling is null ? -1 : experiment.WatchSpread(plain);
        table = !schedule.IsRandom ? experiment.FitOn([]) : plan.Controls.Count > 0 ? experiment.FitOn(plan.Controls) : null;
        fitted = table?.AddResponse(response.Start.Value) ?? -1;
        firstWindow = windows is null ? -1 : experiment.Watch(PlainProbes.For(plan.Model, plan.Measure, windows)).Start.Value;
        if (plan.Measure.Kind.IsQuantile())
        {
            // Between atoms the whole bin is in doubt, so bins must be narrow beside the interval. Elsewhere a bin's error is of the second order.
            hasAtoms = plan.Model.Stations.SelectMany(station => station.ByClass).Any(t => QuantileReader.HasAtoms(t.Service.Distribution) || QuantileReader.HasAtoms(t.Patience?.Distribution));
            double wanted = Math.Log2(4 / scenario.Run.Precision);
            int bits = !schedule.IsRandom ? 18 : (int)Math.Clamp(Math.Ceiling(hasAtoms ? wanted : wanted / 2), 7, 13), groups = schedule.IsRandom ? Experiment.Groups : 1;
            var probe = new TimeHistogram(plan.Measure.Kind == MeasureKind.SojournQuantile, Narrowing.Of(plan.Model, plan.Measure), bits, null);
            histogram = experiment.Watch(probe, groups);
            windowHistograms = windows is null ? [] : experiment.Watch(probe with { Bits = schedule.IsRandom ? 4 : 10, Windows = windows }, groups);
        }
    }

    public int Policy { get; }

    public Plan Plan { get; }

    public Schedule Schedule { get; }

    public Windows? Windows { get; }

    private QueueModel Model => scenario.Policies[Policy].Model;

    private Measure Measure => Plan.Measure;

    private int LeastHits => Unseen.LeastHits(experiment.Sums.Count);

    /// <summary>The policy whose paths it is read from.</summary>
    public int SimulatedPolicy => ReferenceEquals(Plan.Model, Model) ? Policy : experiment.Policy;

    public Reading Read()
    {
        if (experiment.Sums.Count == 0)
        {
            return Reading.Missing;
        }

        var reading = Plan.Sampler is { } sampler ? Jackknife(sampler) : ReadResponse();
        return reading.Evidence == Evidence.Enough && EffectiveSampleSize() < RunWarnings.LeastEffectiveSize
            ? reading with { Evidence = Evidence.Little }
            : reading;
    }

    public Reading ReadWindow(int window)
    {
        var ratio = Ratio.At(experiment, firstWindow + 2 * window);
        return Read(ratio, windowHistograms.ElementAtOrDefault(window), ratio.StandardError()) with { VarianceRatio = null };
    }

    public Estimate Describe(Reading reading, double confidence, long customers)
    {
        var interval = reading.IntervalAt(confidence);
        double most = Measure.Kind.DimensionOf() == Dimension.Share ? 1 : double.PositiveInfinity;
        var cohort = Schedule.Cohort;
        return new()
        {
            Policy = scenario.Policies[Policy].Name,
            Measure = Measure.Name,
            Estimator = Plan.Name,
            Value = Math.Clamp(reading.Value, 0, most),
            StandardError = reading.StandardError,
            Lower = Math.Clamp(interval.Lower, 0, most),
            Upper = Math.Clamp(interval.Upper, 0, most),
            VarianceRatio = reading.VarianceRatio,
            EffectiveSampleSize = EffectiveSampleSize(),
            Replications = cohort.Units * cohort.UnitSize,
            Customers = customers,
            WarmUp = cohort.Course is { } course ? (long)Math.Round(course.WarmUp * cohort.CustomersPerPath) : null,
        };
    }

    private Reading ReadResponse()
    {
        var ratio = Ratio.At(experiment, response.Start.Value);
        if (!Schedule.IsRandom && histogram.Length == 0 && table!.Spread(fitted, ratio.Value) / ratio.Count is var edge && edge > 1e-12 * ratio.Value)
        {
            // With nothing random a chain runs in cycles, and may end within one. That moves it by about what its stretches differ by.
            return new(ratio.Value, [], Evidence.Certain) { Error = new(2 * edge, Experiment.Groups, 0) };
        }

        if (Schedule.IsRandom && Schedule.Pace?.IsSettled != false && table is not null && ratio.Hits >= LeastHits && (Measure.Kind.DimensionOf() != Dimension.Share || ratio.Misses >= LeastHits))
        {
            ratio = ratio.Corrected(experiment, table, fitted);
        }

        var reading = Read(ratio, histogram.FirstOrDefault(), PlainError());
        return reading.Evidence == Evidence.Certain ? reading : reading with { Allowance = Math.Abs(reading.Value) * UnseenTail.Share(Plan, Schedule.Cohort.CustomersCounted) };
    }

    private Reading Read(Ratio ratio, LogHistogram? times, double plainError)
    {
        if (!(ratio.Count > 0))
        {
            return !Schedule.IsRandom || Certainty.Of(Model, Measure) is not null ? Reading.Missing with { Evidence = Evidence.Certain } : Reading.Missing;
        }

        if (times is not null)
        {
            // Controls that were fitted at a poor guess of the quantile may only add noise.
            Reading Quantile(Ratio tail) => new QuantileReader(times, tail, hasAtoms).Read(Measure.Argument, Schedule.IsRandom, Schedule.Trials, scenario.Run.Confidence);
            return Certainty.Of(Model, Measure) == 0 ? new(0, [], Evidence.Certain) : Quantile(ratio) is { VarianceRatio: not < 1 } corrected ? corrected : Quantile(ratio.Uncorrected());
        }

        var reading = new Reading(ratio.Value, ratio.Contributions(), ratio.Hits >= LeastHits ? Evidence.Enough : Evidence.Little);
        bool showsNoSpread = !(Math.Max(plainError, reading.StandardError) > 1e-13 * Math.Abs(ratio.Value));
        if (!Schedule.IsRandom || (showsNoSpread && Unseen.IsFixed(Model, Measure)))
        {
            return new(ratio.Value, [], Evidence.Certain);
        }

        if (showsNoSpread || ratio.Hits == 0)
        {
            return Bound(ratio.Value);
        }

        // However well an estimator explains what the run has seen, one unseen path or customer could move it by this much.
        double observations = Schedule.Pace is null ? Schedule.Trials : Math.Max(Schedule.Cohort.CustomersCounted / 16, Schedule.Trials);
        double floor = double.IsFinite(plainError) ? plainError / Math.Sqrt(observations) : 0;

        // Several classes on fixed timetables cut every chain at the same point of their joint cycle, which the chains' spread cannot show.
        bool sharesEdges = Model.Classes.Count > 1 && Model.Classes.All(customers => Unseen.IsFixed(customers.Arrivals));
        reading = reading with { Floor = Math.Max(floor, sharesEdges && Schedule.Cohort.Course is { Period: null } course ? Math.Abs(ratio.Value) / course.Length : 0) };
        return reading with { VarianceRatio = plainError > 0 && double.IsFinite(plainError) ? Math.Pow(plainError / reading.StandardError, 2) : null };
    }

    /// <summary>Every path has given the same value, but the model allows others.</summary>
    private Reading Bound(double value)
    {
        double scale = Math.Max(value, Unseen.Scale(Model, Measure)), trials = Schedule.Trials;
        return new(value, [], value == 0 ? Evidence.None : Evidence.Enough)
        {
            Error = new(scale / trials, trials, 0),
            Floor = scale / trials,
            Interval = confidence => new(value - scale * Unseen.Share(trials, confidence), value + scale * Unseen.Share(trials, confidence)),
        };
    }

    /// <summary>The standard error that plain averaging would have for as many paths.</summary>
    private double PlainError()
    {
        var ratio = Ratio.At(experiment, plain);
        if (spread < 0)
        {
            return ratio.StandardError();
        }

        double Total(int column) => experiment.Sums.Sum(row => row[spread + column]);
        double value = ratio.Value, squares = Total(0) - 2 * value * Total(1) + value * value * Total(2);
        return squares > 1e-13 * Total(0) ? Math.Sqrt(squares / Schedule.Cohort.UnitSize) / ratio.Count : 0;
    }

    private Reading Jackknife(UnitSampler sampler)
    {
        double[] totals = Totals();
        double Without(ReadOnlySpan<double> part)
        {
            double[] means = new double[sampler.Columns];
            for (int column = 0; column < means.Length; column++)
            {
                means[column] = (totals[column] - part[column]) / (totals[^1] - part[^1]);
            }

            return sampler.Statistic(means);
        }

        double value = Without(new double[totals.Length]);
        double[] contributions = [.. experiment.Sums.Select(row => (value - Without(row.AsSpan(response))) * (1 - row[response.End.Value - 1] / totals[^1]))];
        int hits = experiment.Sums.Count(row => row[response.Start.Value] != 0);
        var reading = new Reading(value, contributions, hits >= LeastHits ? Evidence.Enough : Evidence.Little);
        return !double.IsFinite(value) ? Reading.Missing
            : hits == 0 && value == 0 ? Bound(0)
            : reading with { Floor = sampler.LeastError(totals.AsSpan(..^1)) };
    }

    private double? EffectiveSampleSize() => experiment.Sums.Count == 0 ? null : (Plan.Sampler ?? Plan.Response).EffectiveSampleSize(Totals());

    private double[] Totals() => [.. Enumerable.Range(response.Start.Value, response.End.Value - response.Start.Value).Select(column => experiment.Sums.Sum(row => row[column]))];
}
