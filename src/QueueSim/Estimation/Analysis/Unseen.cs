using QueueSim.Model;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimation.Analysis;

/// <summary>What can be said of events that a run has not seen.</summary>
internal static class Unseen
{
    /// <summary>How many of the groups must have seen an event before their spread is believed.</summary>
    public static int LeastHits(int groups) => Math.Min(Replications.SampleSizes.LeastUnits, groups);

    /// <summary>The greatest chance of an event that so many independent trials could all have missed.</summary>
    public static double Share(double trials, double confidence) =>
        1 - Math.Pow((1 - confidence) / 2, 1 / Math.Max(trials, 1));

    /// <summary>The statistic where every trial has given the same value, but the model allows others.</summary>
    public static Statistic Bound(double value, QueueModel model, Measure measure, double trials)
    {
        double scale = Math.Max(value, Scale(model, measure));
        return new(value, [], value == 0 ? Evidence.None : Evidence.Enough)
        {
            Error = new(scale / trials, trials, 0),
            Floor = scale / trials,
            Interval = confidence =>
                new(value - scale * Share(trials, confidence), value + scale * Share(trials, confidence)),
        };
    }

    /// <summary>
    /// The size of a measure if what it counts were common: 1 for a share, a stay's service for a time, and so on.
    /// </summary>
    public static double Scale(QueueModel model, Measure measure)
    {
        var traffic = Traffic.Of(model);
        double service = Scope
            .Of(model, measure)
            .Select(at => model.Stations[at.Station].ByClass[at.Class].Service.Distribution)
            .Select(law => double.IsFinite(law.Mean) ? law.Mean : law.Quantile(0.9))
            .Append(0)
            .Max();
        double customers = double.IsFinite(traffic.ExpectedCustomers) ? Math.Max(traffic.ExpectedCustomers, 1) : 1;
        double rate =
            double.IsFinite(traffic.ExpectedDuration) && traffic.ExpectedDuration > 0
                ? customers / traffic.ExpectedDuration
                : traffic.ArrivalRate;
        return (measure.Kind.IsTotal() ? customers : 1)
            * measure.Kind.DimensionOf() switch
            {
                Dimension.Time => service,
                Dimension.Rate => rate,
                _ => measure.Kind is MeanQueueLength or MeanInSystem or InSystemAtClose
                    ? Math.Max(rate * service, 1)
                    : 1,
            };
    }

    /// <summary>Whether a measure is the same on every path, although other things in the model are random.</summary>
    public static bool IsFixed(QueueModel model, Measure measure) =>
        Certainty.Of(model, measure) is not null
        || measure.Kind switch
        {
            MeasureKind.Arrivals => measure.Station is null
                && (
                    (model.Horizon is FirstCustomers && measure.Class is null)
                    || model.Classes.All(c => IsFixed(c.Arrivals))
                ),
            MeanSojourn or SojournExceeds => Certainty.Of(model, measure with { Kind = MeanWait }) == 0
                && model.Horizon is not UntilClose { AtClose: CloseRule.Stop }
                && !ModelFeatures.Of(model).HasAny(Features.Network | Features.Classes)
                && model.Stations[0].ByClass[0].Service.IsConstant,
            _ => false,
        };

    public static bool IsFixed(Model.Arrivals? arrivals) =>
        arrivals is null or TraceArrivals or RenewalArrivals { Gap.IsRandom: false }
        && arrivals?.Batch is not { IsRandom: true };
}
