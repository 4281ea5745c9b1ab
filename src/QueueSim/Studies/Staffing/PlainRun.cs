using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// A run that serves only for differences between plans. It does without controls, whose own noise would not cancel.
/// Runs of one size meet the same customers, so their errors pair up; and they are not those of the search's long runs,
/// so the error of a difference and that of a level add as squares.
/// </summary>
/// <param name="Whole">By measure.</param>
/// <param name="Windows">By measure and interval.</param>
/// <param name="WasCutShort">Whether it has fewer customers than were asked for.</param>
internal sealed record PlainRun(Statistic[] Whole, Statistic[][] Windows, bool WasCutShort)
{
    private const int Stream = 1;
    private const double ShareOfTime = 0.4;

    /// <summary>One for each model; null if time ran out before they showed anything.</summary>
    public static PlainRun[]? Of(Trials trials, Intervals intervals, IReadOnlyList<QueueModel> models, double customers)
    {
        PlainRun[] runs = [];
        PlainRun Read(IInterimAnalysis analysis, int policy) =>
            new(
                [.. trials.Measures.Select((_, measure) => analysis.Whole(policy, measure))],
                [
                    .. trials.Measures.Select(
                        (_, measure) =>
                            Enumerable
                                .Range(0, intervals.Count)
                                .Select(i => analysis.Window(policy, measure, i))
                                .ToArray()
                    ),
                ],
                WasCutShort: false
            );
        var result = trials.RunToSize(
            [.. models.Select((model, index) => new Policy(index == 0 ? ShiftRun.PlanName : $"copy {index}", model))],
            customers,
            ShareOfTime,
            intervals.Length,
            analysis => runs = [.. models.Select((_, policy) => Read(analysis, policy))],
            Stream,
            isPlain: true
        );
        return Trials.ProvesNothing(result)
            ? null
            : Array.ConvertAll(runs, run => run with { WasCutShort = Trials.WasCutShort(result) });
    }

    /// <summary>An estimate from a long run, plus a difference between two plain ones.</summary>
    public static Estimate Moved(Estimate level, Measure measure, Statistic change, double confidence)
    {
        var margin = change.Error.MarginAt(confidence);
        double value = level.Value + change.Value,
            most = measure.Kind.DimensionOf() == Dimension.Share ? 1 : double.PositiveInfinity;
        return level with
        {
            Value = Math.Clamp(value, 0, most),
            StandardError = double.Hypot(level.StandardError, change.Error.StandardError),
            Lower = Math.Clamp(value - double.Hypot(level.Value - level.Lower, margin.Below), 0, most),
            Upper = Math.Clamp(value + double.Hypot(level.Upper - level.Value, margin.Above), 0, most),
            VarianceRatio = null,
        };
    }
}
