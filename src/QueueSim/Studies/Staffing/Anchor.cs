using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// A plan that has had a long run and a plain one. A plan near it then needs only a plain run: its estimates are those
/// of the long run plus the difference between the plain ones, which is unbiased and has little noise.
/// </summary>
/// <param name="trials">The search's runs.</param>
/// <param name="intervals">The intervals.</param>
/// <param name="longRun">The long run.</param>
/// <param name="plain">The same plan's plain run.</param>
/// <param name="plainSize">The customers that were asked of that.</param>
internal sealed class Anchor(Trials trials, Intervals intervals, ShiftRun longRun, PlainRun plain, double plainSize)
{
    // Intervals that are wider than the long run's by more than this, on average, would cost servers.
    private const double MostWidening = 1.6;

    // More servers always narrow a long run's interval in the end, but not a difference's. A search that is still going
    // after so many plans may be adding them in vain.
    private const int MostPlans = 5;

    private int plans;

    /// <summary>The long run, as one from which effects can be measured.</summary>
    public ShiftRun Run => field ??= new(trials, intervals, longRun.Result) { Basis = (this, plain) };

    /// <summary>Null if time runs out.</summary>
    public static Anchor? Of(
        Trials trials,
        Intervals intervals,
        QueueModel model,
        ShiftRun longRun,
        double plainSize
    ) =>
        PlainRun.Of(trials, intervals, [model], plainSize) is [{ WasCutShort: false } plain]
            ? new(trials, intervals, longRun, plain, plainSize)
            : null;

    /// <summary>Null if the plan is too far from this one to do without a long run of its own.</summary>
    public ShiftRun? RunOf(QueueModel model)
    {
        if (
            ++plans > MostPlans
            || PlainRun.Of(trials, intervals, [model], plainSize) is not [{ WasCutShort: false } own]
        )
        {
            return null;
        }

        List<string> names = [.. trials.Measures.Select(measure => measure.Name)];
        Estimate Moved(Estimate row)
        {
            int measure = names.IndexOf(row.Measure);
            return row.From is null
                ? From(row, measure, own.Whole[measure].Less(plain.Whole[measure]))
                : In(row, measure, own.Windows[measure][intervals.IndexOf(row)]);
        }

        var result = longRun.Result;
        var run = new ShiftRun(
            trials,
            intervals,
            result with
            {
                Results = [.. result.Results.Select(Moved)],
                Windows = [.. result.Windows.Select(Moved)],
            }
        )
        {
            Basis = (this, own),
        };
        return trials.Targets.Index().All(each => IsAsSharp(run, each.Index, each.Item)) ? run : null;
    }

    /// <summary>A target's measure in an interval, for a plan whose plain run gave this there.</summary>
    public Estimate? At(int target, int interval, Statistic own) =>
        longRun.At(target, interval) is { } level ? In(level, target, own) : null;

    private Estimate In(Estimate level, int measure, Statistic own) =>
        From(level, measure, own.Less(plain.Windows[measure][intervals.IndexOf(level)]));

    private Estimate From(Estimate level, int measure, Statistic change) =>
        double.IsNaN(level.Value) ? level : PlainRun.Moved(level, trials.Measures[measure], change, trials.Confidence);

    private bool IsAsSharp(ShiftRun run, int index, Target target)
    {
        var pairs = Enumerable
            .Range(0, intervals.Count)
            .Where(i => longRun.At(index, i) is { Value: not double.NaN })
            .Select(i => (Before: longRun.At(index, i)!, After: run.At(index, i)!))
            .ToList();
        return !pairs.Exists(pair => target.LacksEvidence(pair.After))
            && pairs.Sum(pair => pair.After.Upper - pair.After.Lower)
                <= MostWidening * pairs.Sum(pair => pair.Before.Upper - pair.Before.Lower);
    }
}
