using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Replications;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Theory;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// Reads a plan whose response is observed on paths: a ratio of sums less its controls, or a quantile.
/// </summary>
internal sealed class ResponseAnalysis
{
    private const double Rounding = 1e-13;

    // With nothing random a chain runs in cycles, and may end within one. That moves its sum by at most about this many
    // times what its stretches differ by.
    private const double CycleEnds = 4;

    // In the steady state, one odd customer moves the waits of about this many.
    private const double CustomersInAnObservation = 16;

    // A day may be at its busiest for long, and a rate factor moves all of it.
    private const double CustomersInAnObservationOfADay = 256;

    // A histogram has from 2^7 to 2^13 bins to each doubling, and far more where a single path needs only one group.
    private const int FewestBits = 7;
    private const int MostBits = 13;
    private const int BitsOfOnePath = 18;

    private readonly QueueModel model;
    private readonly RunSettings run;
    private readonly Plan plan;
    private readonly Collector collector;
    private readonly SampleSizes sizes;

    // Columns of the collector's rows, and the response's place in the table of controls.
    private readonly int response,
        plain,
        firstWindow,
        fitted;
    private readonly ControlRegression? table;
    private readonly List<(ControlRegression? Table, int Response)> windowFits = [];
    private readonly LogHistogram[] histogram = [],
        windowHistograms = [];
    private readonly bool hasAtoms;
    private readonly bool hasRateFactor;
    private readonly double longDelay;

    public ResponseAnalysis(
        QueueModel model,
        RunSettings run,
        Plan plan,
        Collector collector,
        SampleSizes sizes,
        Windows? windows
    )
    {
        (this.model, this.run, this.plan, this.collector, this.sizes) = (model, run, plan, collector, sizes);
        longDelay = LongDelay.Of(model, plan.Measure);
        hasRateFactor = ModelFeatures.Of(model).HasAny(Features.RateFactor);
        response = collector.Watch(plan.Response).Start.Value;
        plain = collector.Watch(plan.Plain).Start.Value;
        collector.WatchSpread(plain);
        table =
            !sizes.IsRandom ? collector.FitOn([], window: null, addsUp: false)
            : plan.Controls.Count > 0 ? collector.FitOn(plan.Controls, window: null, addsUp: !Measure.Kind.IsFinal())
            : null;
        fitted = table?.AddResponse(response) ?? -1;
        firstWindow = windows is null ? -1 : collector.Watch(plan.PlainFor(windows)).Start.Value;
        for (int window = 0; window < windows?.Count && sizes.IsRandom && !Measure.Kind.IsQuantile(); window++)
        {
            var own = collector.FitOn(plan.Controls, window, addsUp: true);
            windowFits.Add((own, own?.AddResponse(firstWindow + 2 * window) ?? -1));
        }

        if (Measure.Kind.IsQuantile())
        {
            // A timeout, a hedge, a load or a pool that opens late can give many customers one and the same time.
            hasAtoms =
                ModelFeatures
                    .Of(model)
                    .HasAny(Features.DelayedSkills | ModelFeatures.AnyFlows | ModelFeatures.AnyServerRules)
                || plan.Model.Stations.SelectMany(station => station.ByClass)
                    .Any(treatment =>
                        QuantileAnalysis.HasAtoms(treatment.Service.Distribution)
                        || QuantileAnalysis.HasAtoms(treatment.Patience?.Distribution)
                    );
            var probe = new TimeHistogram(
                Measure.Kind == MeasureKind.SojournQuantile,
                Narrowing.Of(plan.Model, Measure),
                BinBits(),
                null
            );
            int groups = sizes.IsRandom ? Collector.Groups : 1;
            histogram = collector.Watch(probe, groups);
            windowHistograms = windows is null
                ? []
                : collector.Watch(probe with { Bits = sizes.IsRandom ? 4 : 10, Windows = windows }, groups);
        }
    }

    public bool IsWellFitted => table?.IsWellFitted != false;

    private Measure Measure => plan.Measure;

    private bool IsShare => Measure.Kind.DimensionOf() == Dimension.Share;

    public Statistic Read()
    {
        var ratio = Ratio.At(collector.Sums, response);
        if (!sizes.IsRandom && histogram.Length == 0 && ratio.Count > 0)
        {
            double edge = CycleEnds * table!.Spread(fitted, ratio.Value) / ratio.Count;
            return Statistic.Certain(ratio.Value, edge > Rounding * ratio.Value ? new(edge, edge) : default);
        }

        var statistic = Read(Corrected(ratio, table, fitted), response, plain, histogram.FirstOrDefault());
        return histogram.Length == 0 ? WithGain(statistic, plain) : statistic;
    }

    /// <summary>The plain average of the same paths.</summary>
    public Statistic ReadPlain() => Read(Ratio.At(collector.Sums, plain), plain, plain, histogram.FirstOrDefault());

    /// <summary>What the same paths would give if their controls had been dropped.</summary>
    public Statistic ReadAsIfDropped() =>
        table?.Later.Length > 0
            ? Read(
                Corrected(Ratio.At(collector.Sums, response), table, null),
                response,
                plain,
                histogram.FirstOrDefault()
            )
            : ReadPlain();

    public Statistic ReadWindow(int window)
    {
        int column = firstWindow + 2 * window;
        var times = windowHistograms.ElementAtOrDefault(window);
        var (own, place) = windowFits.ElementAtOrDefault(window);
        var statistic = Read(Corrected(Ratio.At(collector.Sums, column), own, place), column, column, times);
        return own is null ? statistic with { VarianceRatio = null } : WithGain(statistic, column);
    }

    private Ratio Corrected(Ratio ratio, ControlRegression? controls, int? place)
    {
        int leastHits = SparseEvents.LeastHits(ratio.Sums.Length);
        bool hasSeenEnough = ratio.Count > 0 && ratio.Hits >= leastHits && (!IsShare || ratio.Misses >= leastHits);
        return sizes.IsRandom && sizes.Scales?.IsSettled != false && controls is not null && hasSeenEnough
            ? ratio.Corrected(collector, controls, place)
            : ratio;
    }

    private Statistic WithGain(Statistic statistic, int plainColumn) =>
        Math.Pow(collector.PlainError(plainColumn) / statistic.Error.StandardError, 2) is > 0 and var gain
        && double.IsFinite(gain)
        && !statistic.IsOnlyBound
            ? statistic with
            {
                VarianceRatio = gain,
            }
            : statistic;

    private Statistic Read(Ratio ratio, int column, int plainColumn, LogHistogram? times)
    {
        if (!(ratio.Count > 0))
        {
            return Statistic.Missing with { IsCertain = !sizes.IsRandom || Certainty.Of(model, Measure) is not null };
        }

        if (times is not null)
        {
            return ReadQuantile(ratio, times);
        }

        double[] terms = ratio.Contributions();
        double ordinaryError = collector.OrdinaryError(plainColumn);
        bool showsNoSpread = !(
            Math.Max(ordinaryError, SamplingError.Of(terms).StandardError) > Rounding * Math.Abs(ratio.Value)
        );
        if (!sizes.IsRandom || (showsNoSpread && SparseEvents.IsFixed(model, Measure)))
        {
            return Statistic.Certain(ratio.Value);
        }

        if (ratio.Hits == 0 && ratio.Value == 0)
        {
            return SparseEvents.Bound(SparseEvents.Scale(model, Measure), sizes.Trials);
        }

        // However well an estimator explains what the run has seen, one unseen path or customer could move it by this
        // much.
        double customers =
            sizes.Scales is not null ? CustomersInAnObservation
            : hasRateFactor ? double.PositiveInfinity
            : CustomersInAnObservationOfADay;
        double observations = Math.Max(sizes.Sample.CustomersCounted / customers, sizes.Trials);
        var error = new ErrorBudget(showsNoSpread ? [] : terms)
        {
            Floor = double.IsFinite(ordinaryError) && !showsNoSpread ? ordinaryError / Math.Sqrt(observations) : 0,
            Allowance = Allowance(ratio.Value, Ratio.At(collector.OrdinarySums, column), showsNoSpread),
            IsSparse = ratio.Hits < SparseEvents.LeastHits(terms.Length),
        };
        return new(ratio.Value, error);
    }

    /// <summary>
    /// Allows for events that few ordinary paths have seen, for long delays, and for where the chains are cut. Paths
    /// that were drawn on purpose do not count, since they say nothing of how often the others meet an event.
    /// </summary>
    private Func<double, Margin>? Allowance(double value, Ratio ordinary, bool showsNoSpread)
    {
        int groups = ordinary.Sums.Length;
        var doubt = showsNoSpread
            ? new Margin(1, IsShare && value >= 1 - Rounding ? 0 : 1)
            : new(IsShare ? SparseEvents.Doubt(ordinary.Misses, groups) : 0, SparseEvents.Doubt(ordinary.Hits, groups));

        // Several classes on fixed timetables cut every chain at the same point of their joint cycle, which the chains'
        // spread cannot show.
        double edge =
            sizes.Sample.Layout is { Period: null } layout
            && model.Classes.Count > 1
            && model.Classes.All(customers => SparseEvents.IsFixed(customers.Arrivals))
                ? 2 * Math.Abs(value) / layout.Length
                : 0;

        // What one long delay that the run has not met would add.
        double delay = longDelay / Math.Max(ordinary.Count, 1);
        if (doubt == default && edge == 0 && delay == 0)
        {
            return null;
        }

        double scale = Math.Max(value, SparseEvents.Scale(model, Measure)),
            trials = sizes.Trials;
        return confidence =>
            SparseEvents.MissedChance(trials, confidence) * (scale * doubt + new Margin(0, trials * delay))
            + new Margin(edge, edge);
    }

    private Statistic ReadQuantile(Ratio ratio, LogHistogram times)
    {
        double leastHit = collector.HasOversampled ? Collector.LeastOrdinaryWeight / sizes.Sample.UnitSize : 0;
        Statistic Quantile(Ratio tail) =>
            new QuantileAnalysis(times, tail, hasAtoms, Math.BitIncrement(leastHit)).Read(
                Measure.Argument,
                sizes.IsRandom,
                sizes.Trials,
                run.Confidence
            );

        // Controls that were fitted at a poor guess of the quantile may only add noise.
        return Certainty.Of(model, Measure) == 0 ? Statistic.Certain(0)
            : Quantile(ratio) is { VarianceRatio: not < 1 } corrected ? corrected
            : Quantile(ratio.Uncorrected());
    }

    /// <summary>
    /// Between atoms the whole bin is in doubt, so bins must be narrow beside the interval. Elsewhere a bin's error is
    /// of the second order.
    /// </summary>
    private int BinBits()
    {
        double wanted = Math.Log2(4 / run.Precision);
        return !sizes.IsRandom
            ? BitsOfOnePath
            : (int)Math.Clamp(Math.Ceiling(hasAtoms ? wanted : wanted / 2), FewestBits, MostBits);
    }
}
