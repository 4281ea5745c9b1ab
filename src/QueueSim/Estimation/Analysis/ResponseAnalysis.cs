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
    private readonly QueueModel model;
    private readonly RunSettings run;
    private readonly Plan plan;
    private readonly Collector collector;
    private readonly SampleSizes sizes;

    // Columns of the collector's rows, and the response's place in the table of controls.
    private readonly int response,
        plain,
        spread,
        firstWindow,
        fitted;
    private readonly ControlRegression? table;
    private readonly LogHistogram[] histogram = [],
        windowHistograms = [];
    private readonly bool hasAtoms;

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
        response = collector.Watch(plan.Response).Start.Value;
        plain = collector.Watch(plan.Plain).Start.Value;
        spread = plan.Sampling is null ? -1 : collector.WatchSpread(plain);
        table =
            !sizes.IsRandom ? collector.FitOn([])
            : plan.Controls.Count > 0 ? collector.FitOn(plan.Controls)
            : null;
        fitted = table?.AddResponse(response) ?? -1;
        firstWindow = windows is null ? -1 : collector.Watch(PlainProbes.For(plan.Model, Measure, windows)).Start.Value;
        if (Measure.Kind.IsQuantile())
        {
            hasAtoms = plan
                .Model.Stations.SelectMany(station => station.ByClass)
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

    private Measure Measure => plan.Measure;

    private int LeastHits => Unseen.LeastHits(collector.Sums.Count);

    public Statistic Read()
    {
        var ratio = Ratio.At(collector, response);
        if (
            !sizes.IsRandom
            && histogram.Length == 0
            && table!.Spread(fitted, ratio.Value) / ratio.Count is var edge
            && edge > 1e-12 * ratio.Value
        )
        {
            // With nothing random a chain runs in cycles, and may end within one. That moves it by about what its
            // stretches differ by.
            return new(ratio.Value, [], Evidence.Certain) { Error = new(2 * edge, Collector.Groups, 0) };
        }

        bool hasSeenEnough =
            ratio.Hits >= LeastHits && (Measure.Kind.DimensionOf() != Dimension.Share || ratio.Misses >= LeastHits);
        if (sizes.IsRandom && sizes.Scales?.IsSettled != false && table is not null && hasSeenEnough)
        {
            ratio = ratio.Corrected(collector, table, fitted);
        }

        var statistic = Read(ratio, histogram.FirstOrDefault(), PlainError());
        var unseen = new UnseenTail(plan, sizes.Sample.CustomersCounted, sizes.Sample.Paths);
        return statistic.Evidence == Evidence.Certain
            ? statistic
            : statistic with
            {
                Allowance = (unseen.Below(), unseen.Above()),
            };
    }

    public Statistic ReadWindow(int window)
    {
        var ratio = Ratio.At(collector, firstWindow + 2 * window);
        return Read(ratio, windowHistograms.ElementAtOrDefault(window), ratio.StandardError()) with
        {
            VarianceRatio = null,
        };
    }

    private Statistic Read(Ratio ratio, LogHistogram? times, double plainError)
    {
        if (!(ratio.Count > 0))
        {
            return !sizes.IsRandom || Certainty.Of(model, Measure) is not null
                ? Statistic.Missing with
                {
                    Evidence = Evidence.Certain,
                }
                : Statistic.Missing;
        }

        if (times is not null)
        {
            // Controls that were fitted at a poor guess of the quantile may only add noise.
            Statistic Quantile(Ratio tail) =>
                new QuantileAnalysis(times, tail, hasAtoms).Read(
                    Measure.Argument,
                    sizes.IsRandom,
                    sizes.Trials,
                    run.Confidence
                );
            return Certainty.Of(model, Measure) == 0 ? new(0, [], Evidence.Certain)
                : Quantile(ratio) is { VarianceRatio: not < 1 } corrected ? corrected
                : Quantile(ratio.Uncorrected());
        }

        var statistic = new Statistic(
            ratio.Value,
            ratio.Contributions(),
            ratio.Hits >= LeastHits ? Evidence.Enough : Evidence.Little
        );
        bool showsNoSpread = !(Math.Max(plainError, statistic.StandardError) > 1e-13 * Math.Abs(ratio.Value));
        if (!sizes.IsRandom || (showsNoSpread && Unseen.IsFixed(model, Measure)))
        {
            return new(ratio.Value, [], Evidence.Certain);
        }

        if (showsNoSpread || ratio.Hits == 0)
        {
            return Unseen.Bound(ratio.Value, model, Measure, sizes.Trials);
        }

        // However well an estimator explains what the run has seen, one unseen path or customer could move it by this
        // much.
        double observations = sizes.Scales is null
            ? sizes.Trials
            : Math.Max(sizes.Sample.CustomersCounted / 16, sizes.Trials);
        double floor = double.IsFinite(plainError) ? plainError / Math.Sqrt(observations) : 0;

        // Several classes on fixed timetables cut every chain at the same point of their joint cycle, which the chains'
        // spread cannot show.
        bool sharesEdges =
            model.Classes.Count > 1 && model.Classes.All(customers => Unseen.IsFixed(customers.Arrivals));
        statistic = statistic with
        {
            Floor = Math.Max(
                floor,
                sharesEdges && sizes.Sample.Course is { Period: null } course
                    ? Math.Abs(ratio.Value) / course.Length
                    : 0
            ),
        };
        return statistic with
        {
            VarianceRatio =
                plainError > 0 && double.IsFinite(plainError)
                    ? Math.Pow(plainError / statistic.StandardError, 2)
                    : null,
        };
    }

    /// <summary>The standard error that plain averaging would have for as many paths.</summary>
    private double PlainError()
    {
        var ratio = Ratio.At(collector, plain);
        if (spread < 0)
        {
            return ratio.StandardError();
        }

        double[] totals = collector.Totals(spread..(spread + 3));
        double value = ratio.Value,
            squares = totals[0] - 2 * value * totals[1] + value * value * totals[2];
        return squares > 1e-13 * totals[0] ? Math.Sqrt(squares / sizes.Sample.UnitSize) / ratio.Count : 0;
    }

    /// <summary>
    /// Between atoms the whole bin is in doubt, so bins must be narrow beside the interval. Elsewhere a bin's error is
    /// of the second order.
    /// </summary>
    private int BinBits()
    {
        double wanted = Math.Log2(4 / run.Precision);
        return !sizes.IsRandom ? 18 : (int)Math.Clamp(Math.Ceiling(hasAtoms ? wanted : wanted / 2), 7, 13);
    }
}
