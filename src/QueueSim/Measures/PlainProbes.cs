using QueueSim.Model;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Measures;

/// <summary>
/// Chooses how a measure is read off a path: as a sum (column 0) and what it is to be divided by (column 1), or such a
/// pair for each window.
/// </summary>
internal static class PlainProbes
{
    // With no features but these, a visit is one spell of waiting and then one of service, for which alone it holds
    // one of its station's own servers.
    private const Features PlainSpells =
        (ModelFeatures.Classic | ModelFeatures.AnyWhatIf)
        & ~(
            Features.Preemption
            | Features.Sharing
            | Features.Blocking
            | Features.WrapUp
            | Features.Shifts
            | Features.CustomRule
        );

    /// <summary>
    /// For a quantile, it reads the share above <paramref name="nearQuantile"/>, and for a standard deviation the mean
    /// square.
    /// </summary>
    public static Probe For(
        QueueModel model,
        Measure measure,
        Windows? windows = null,
        double nearQuantile = 0,
        bool onRecursion = false
    )
    {
        var (narrowing, features) = (Narrowing.Of(model, measure), ModelFeatures.Of(model));
        bool hasPlainSpells =
            features.IsWithin(PlainSpells) && (narrowing.Station is not null || !features.HasAny(Features.Network));

        // A station then holds work that is no visit, and a customer's wait is not the sum of those at stations.
        bool hasLooseWork = features.HasAny(Features.Forks | Features.WastedWork);
        return measure.Kind switch
        {
            OwnMean or OwnShare or OwnTotal => new OwnProbe(measure, narrowing, windows),
            WaitQuantile => new VisitSum(WaitExceeds, nearQuantile, narrowing, windows),
            SojournQuantile => new VisitSum(SojournExceeds, nearQuantile, narrowing, windows),
            Makespan or Overtime => new LastDeparture(measure.Kind == Overtime, narrowing),
            MaxWait => new LongestWait(narrowing),
            Cost => new CostSum(narrowing, windows),
            MeanServers or Availability => new LevelArea(measure.Kind, narrowing, windows),
            MeanQueueLength or MeanInSystem when hasLooseWork && narrowing.Station is not null => new LevelArea(
                measure.Kind,
                narrowing,
                windows
            ),
            Utilization when !hasPlainSpells && onRecursion && model.Horizon is UntilClose or SteadyState =>
                new ServerTime(windows),
            Utilization when !hasPlainSpells => new LevelArea(Utilization, narrowing, windows),
            MeanQueueLength
                when !hasPlainSpells
                    && !hasLooseWork
                    && !onRecursion
                    && (windows is not null || model.Horizon is UntilClose) => new LevelArea(
                MeanQueueLength,
                narrowing,
                windows
            ),
            _ when measure.Kind.IsTimeAverage() && windows is not null => new SpellsByWindow(
                measure.Kind,
                narrowing,
                windows
            ),
            _ => new VisitSum(measure.Kind, measure.Argument, narrowing, windows),
        };
    }
}
