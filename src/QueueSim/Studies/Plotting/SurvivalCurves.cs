using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Plotting;

/// <summary>Estimates the distribution of one policy's wait or sojourn, as the shares above a grid of times.</summary>
internal sealed class SurvivalCurves
{
    public const int BodySteps = 40;

    private const int TailSteps = 30;
    private const int DeepSteps = 12;
    private const double PilotEffort = 0.25;
    private static readonly double[] RareEfforts = [0.05, 0.5];
    private static readonly double[] PilotShares = [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.003, 1e-3, 1e-4, 1e-5];

    private readonly SideRuns runs;
    private readonly MeasureKind exceeds,
        quantile;
    private readonly double tailEnd;

    /// <summary>Runs a pilot, which finds how far the times reach.</summary>
    public SurvivalCurves(SideRuns runs, bool ofSojourn)
    {
        this.runs = runs;
        (exceeds, quantile) = ofSojourn
            ? (MeasureKind.SojournExceeds, MeasureKind.SojournQuantile)
            : (MeasureKind.WaitExceeds, MeasureKind.WaitQuantile);
        IReadOnlyList<Estimate> pilot = runs.Run(
            [new Measure(exceeds), .. PilotShares.Select(share => new Measure(quantile, 1 - share))],
            PilotEffort
        ).Results;
        double[] times = [.. pilot.Skip(1).Select(row => double.IsFinite(row.Value) ? row.Value : 0)];
        int body = Array.FindIndex(PilotShares, share => share <= 0.05 * pilot[0].Value);
        BodyEnd = body < 0 ? times[^1] : times[body];
        tailEnd = Math.Max(BodyEnd, times[^2]);
    }

    /// <summary>A time that all but a twentieth of the positive times are within.</summary>
    public double BodyEnd { get; }

    public Survival Estimate(double step)
    {
        double[] body = [.. Enumerable.Range(0, BodySteps + 1).Select(i => i * step)];
        Dictionary<double, CurvePoint> points = Points([.. body.Union(Between(0, tailEnd, TailSteps))], measures =>
                runs.Run(measures)
            )
            .ToDictionary(point => point.X);
        CurvePoint[] asked = [.. Asked()];
        CurvePoint[] counted =
        [
            .. points.Values.Where(point => point.X <= tailEnd && point.Value > 0).OrderBy(point => point.X),
        ];
        return new(
            [.. body.Select(time => points[time])],
            Deepen(counted, asked.Select(point => point.X).Append(tailEnd).Max()),
            asked
        );
    }

    private static double[] Between(double from, double to, int steps) =>
        [.. Enumerable.Range(1, steps).Select(i => from + ((to - from) * i / steps)).Distinct()];

    private IEnumerable<CurvePoint> Points(double[] times, Func<Measure[], RunResult?> run) =>
        times.Zip(run([.. times.Select(time => new Measure(exceeds, time))])?.Results ?? [], CurvePoint.Of);

    /// <summary>
    /// From where counting grows vague to the end, a method for rare events takes over, if one applies and does better.
    /// </summary>
    private CurvePoint[] Deepen(CurvePoint[] counted, double end)
    {
        CurvePoint[] clear = [.. counted.TakeWhile(IsClear)];
        if (clear.Length == counted.Length && end <= tailEnd)
        {
            return counted;
        }

        double from = clear.LastOrDefault().X;
        CurvePoint[] deep = [];
        foreach (double effort in RareEfforts)
        {
            deep =
            [
                .. Points(Between(from, end, DeepSteps), measures =>
                    runs.TryRun("importance", measures, effort) ?? runs.TryRun("conditioning", measures, effort)
                ),
            ];
            if (deep.All(point => point.Value > 0 && IsClear(point)))
            {
                break;
            }
        }

        deep = [.. deep.TakeWhile(point => point.Lower > 0)];
        return deep.Length > 0 && deep[^1].X >= 0.99 * counted.LastOrDefault().X ? [.. clear, .. deep] : counted;

        static bool IsClear(CurvePoint point) => point.Upper - point.Lower <= point.Value / 2;
    }

    private IEnumerable<CurvePoint> Asked() =>
        from measure in runs.Scenario.Measures
        where measure is { Class: null, Station: null } && (measure.Kind == exceeds || measure.Kind == quantile)
        join row in runs.Main on measure.Name equals row.Measure
        where row.Value > 0 && double.IsFinite(row.Value)
        select measure.Kind == exceeds
            ? CurvePoint.Of(measure.Argument, row)
            : new CurvePoint(row.Value, 1 - measure.Argument, double.NaN, double.NaN);
}
