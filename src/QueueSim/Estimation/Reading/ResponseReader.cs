using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Running;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Theory;

namespace QueueSim.Estimation.Reading;

/// <summary>
/// Reads a plan whose response is observed on paths: a ratio of sums less its controls, or a quantile.
/// </summary>
internal sealed class ResponseReader
{
    private readonly QueueModel model;
    private readonly RunSettings run;
    private readonly Plan plan;
    private readonly Rig rig;
    private readonly Schedule schedule;

    // Columns of the rig's rows, and the response's place in the table of controls.
    private readonly int response,
        plain,
        spread,
        firstWindow,
        fitted;
    private readonly FitTable? table;
    private readonly LogHistogram[] histogram = [],
        windowHistograms = [];
    private readonly bool hasAtoms;

    public ResponseReader(QueueModel model, RunSettings run, Plan plan, Rig rig, Schedule schedule, Windows? windows)
    {
        (this.model, this.run, this.plan, this.rig, this.schedule) = (model, run, plan, rig, schedule);
        response = rig.Watch(plan.Response).Start.Value;
        plain = rig.Watch(plan.Plain).Start.Value;
        spread = plan.Sampling is null ? -1 : rig.WatchSpread(plain);
        table =
            !schedule.IsRandom ? rig.FitOn([])
            : plan.Controls.Count > 0 ? rig.FitOn(plan.Controls)
            : null;
        fitted = table?.AddResponse(response) ?? -1;
        firstWindow = windows is null ? -1 : rig.Watch(PlainProbes.For(plan.Model, Measure, windows)).Start.Value;
        if (Measure.Kind.IsQuantile())
        {
            hasAtoms = plan
                .Model.Stations.SelectMany(station => station.ByClass)
                .Any(treatment =>
                    QuantileReader.HasAtoms(treatment.Service.Distribution)
                    || QuantileReader.HasAtoms(treatment.Patience?.Distribution)
                );
            var probe = new TimeHistogram(
                Measure.Kind == MeasureKind.SojournQuantile,
                Narrowing.Of(plan.Model, Measure),
                BinBits(),
                null
            );
            int groups = schedule.IsRandom ? Rig.Groups : 1;
            histogram = rig.Watch(probe, groups);
            windowHistograms = windows is null
                ? []
                : rig.Watch(probe with { Bits = schedule.IsRandom ? 4 : 10, Windows = windows }, groups);
        }
    }

    private Measure Measure => plan.Measure;

    private int LeastHits => Unseen.LeastHits(rig.Sums.Count);

    public Reading Read()
    {
        var ratio = Ratio.At(rig, response);
        if (
            !schedule.IsRandom
            && histogram.Length == 0
            && table!.Spread(fitted, ratio.Value) / ratio.Count is var edge
            && edge > 1e-12 * ratio.Value
        )
        {
            // With nothing random a chain runs in cycles, and may end within one. That moves it by about what its
            // stretches differ by.
            return new(ratio.Value, [], Evidence.Certain) { Error = new(2 * edge, Rig.Groups, 0) };
        }

        bool hasSeenEnough =
            ratio.Hits >= LeastHits && (Measure.Kind.DimensionOf() != Dimension.Share || ratio.Misses >= LeastHits);
        if (schedule.IsRandom && schedule.Pace?.IsSettled != false && table is not null && hasSeenEnough)
        {
            ratio = ratio.Corrected(rig, table, fitted);
        }

        var reading = Read(ratio, histogram.FirstOrDefault(), PlainError());
        var unseen = new UnseenTail(plan, schedule.Cohort.CustomersCounted, schedule.Cohort.Paths);
        return reading.Evidence == Evidence.Certain
            ? reading
            : reading with
            {
                Allowance = (unseen.Below(), unseen.Above()),
            };
    }

    public Reading ReadWindow(int window)
    {
        var ratio = Ratio.At(rig, firstWindow + 2 * window);
        return Read(ratio, windowHistograms.ElementAtOrDefault(window), ratio.StandardError()) with
        {
            VarianceRatio = null,
        };
    }

    private Reading Read(Ratio ratio, LogHistogram? times, double plainError)
    {
        if (!(ratio.Count > 0))
        {
            return !schedule.IsRandom || Certainty.Of(model, Measure) is not null
                ? Reading.Missing with
                {
                    Evidence = Evidence.Certain,
                }
                : Reading.Missing;
        }

        if (times is not null)
        {
            // Controls that were fitted at a poor guess of the quantile may only add noise.
            Reading Quantile(Ratio tail) =>
                new QuantileReader(times, tail, hasAtoms).Read(
                    Measure.Argument,
                    schedule.IsRandom,
                    schedule.Trials,
                    run.Confidence
                );
            return Certainty.Of(model, Measure) == 0 ? new(0, [], Evidence.Certain)
                : Quantile(ratio) is { VarianceRatio: not < 1 } corrected ? corrected
                : Quantile(ratio.Uncorrected());
        }

        var reading = new Reading(
            ratio.Value,
            ratio.Contributions(),
            ratio.Hits >= LeastHits ? Evidence.Enough : Evidence.Little
        );
        bool showsNoSpread = !(Math.Max(plainError, reading.StandardError) > 1e-13 * Math.Abs(ratio.Value));
        if (!schedule.IsRandom || (showsNoSpread && Unseen.IsFixed(model, Measure)))
        {
            return new(ratio.Value, [], Evidence.Certain);
        }

        if (showsNoSpread || ratio.Hits == 0)
        {
            return Unseen.Bound(ratio.Value, model, Measure, schedule.Trials);
        }

        // However well an estimator explains what the run has seen, one unseen path or customer could move it by this
        // much.
        double observations = schedule.Pace is null
            ? schedule.Trials
            : Math.Max(schedule.Cohort.CustomersCounted / 16, schedule.Trials);
        double floor = double.IsFinite(plainError) ? plainError / Math.Sqrt(observations) : 0;

        // Several classes on fixed timetables cut every chain at the same point of their joint cycle, which the chains'
        // spread cannot show.
        bool sharesEdges =
            model.Classes.Count > 1 && model.Classes.All(customers => Unseen.IsFixed(customers.Arrivals));
        reading = reading with
        {
            Floor = Math.Max(
                floor,
                sharesEdges && schedule.Cohort.Course is { Period: null } course
                    ? Math.Abs(ratio.Value) / course.Length
                    : 0
            ),
        };
        return reading with
        {
            VarianceRatio =
                plainError > 0 && double.IsFinite(plainError) ? Math.Pow(plainError / reading.StandardError, 2) : null,
        };
    }

    /// <summary>The standard error that plain averaging would have for as many paths.</summary>
    private double PlainError()
    {
        var ratio = Ratio.At(rig, plain);
        if (spread < 0)
        {
            return ratio.StandardError();
        }

        double[] totals = rig.Totals(spread..(spread + 3));
        double value = ratio.Value,
            squares = totals[0] - 2 * value * totals[1] + value * value * totals[2];
        return squares > 1e-13 * totals[0] ? Math.Sqrt(squares / schedule.Cohort.UnitSize) / ratio.Count : 0;
    }

    /// <summary>
    /// Between atoms the whole bin is in doubt, so bins must be narrow beside the interval. Elsewhere a bin's error is
    /// of the second order.
    /// </summary>
    private int BinBits()
    {
        double wanted = Math.Log2(4 / run.Precision);
        return !schedule.IsRandom ? 18 : (int)Math.Clamp(Math.Ceiling(hasAtoms ? wanted : wanted / 2), 7, 13);
    }
}
