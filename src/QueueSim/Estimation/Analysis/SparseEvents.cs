using QueueSim.Model;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimation.Analysis;

/// <summary>What can be said of events that a run has seen seldom, or never.</summary>
internal static class SparseEvents
{
    // An observation that the run has not seen is taken to lie this many standard deviations out.
    private const double Deviations = 3;

    /// <summary>How many of the groups must have seen an event before their spread is believed.</summary>
    public static int LeastHits(int groups) => Math.Min(Replications.SampleSizes.LeastUnits, groups);

    /// <summary>
    /// The greatest chance of an event that so many independent trials could all have missed (the rule of three).
    /// </summary>
    public static double MissedChance(double trials, double confidence) =>
        1 - Math.Pow((1 - confidence) / 2, 1 / Math.Max(trials, 1));

    /// <summary>
    /// How much of the allowance for no events is left once some groups have seen one. The next event is the largest
    /// with chance 1/(hits + 1), and those seen also tell its size better than the model's scale does.
    /// </summary>
    public static double Doubt(int hits, int groups) =>
        Math.Max(1 - (double)hits / LeastHits(groups), 0) / ((hits + 1.0) * (hits + 1));

    /// <summary>What unseen observations could do, if a usual one moves the estimate by so much.</summary>
    public static Margin LargeDeviation(double observation, double confidence) =>
        Deviations * observation * Math.Log(2 / (1 - confidence)) * new Margin(1, 1);

    /// <summary>The statistic where no trial has seen an event, but the model allows one.</summary>
    public static Statistic Bound(double scale, double trials) =>
        new(0, new([]) { Allowance = confidence => new(0, scale * MissedChance(trials, confidence)), IsSparse = true })
        {
            IsOnlyBound = true,
        };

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
                Dimension.Time => measure.Kind.IsDeviation() ? service * service : service,
                Dimension.Money => model.Groups().Sum(group => group.Cost)
                    * (model.Horizon is SteadyState ? 1 : service)
                    + (model.Horizon is SteadyState ? rate : customers)
                        * model.Classes.Max(each => each.Costs.Wait * service + each.Costs.Lost + each.Costs.Abandoned),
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
                    || model.Classes.All(c => IsFixed(c.Arrivals) || AllCome(c.Arrivals, model.Horizon))
                ),
            MeanAttempts => !ModelFeatures.Of(model).HasAny(Features.Retries),
            Availability => !ModelFeatures.Of(model).HasAny(Features.Breakdowns),
            Cost => model.Horizon is SteadyState or UntilClose { AtClose: CloseRule.Stop }
                && model.Classes.All(customers => customers.Costs == new CustomerCosts())
                && model
                    .Groups()
                    .All(group => group.Cost == 0 || group.Servers is { IsFixed: true, IsInfinite: false }),
            MeanServers => model.AllServers().All(servers => servers.IsFixed),
            MeanSojourn or SojournSd or SojournExceeds => Certainty.Of(model, measure with { Kind = MeanWait }) == 0
                && model.Horizon is not UntilClose { AtClose: CloseRule.Stop }
                && ModelFeatures.Of(model).IsWithin(ModelFeatures.Classic & ~(Features.Network | Features.Classes))
                && model.Stations[0].ByClass[0].Service.IsConstant,
            _ => false,
        };

    public static bool IsFixed(Model.Arrivals? arrivals) =>
        arrivals is null or TraceArrivals { Volume: 1 } or RenewalArrivals { Gap.IsRandom: false }
        && arrivals?.Batch is not { IsRandom: true };

    // Whole copies of a trace bring the same number however they are shifted, if the close cuts none off.
    private static bool AllCome(Model.Arrivals? arrivals, Horizon horizon) =>
        arrivals is TraceArrivals { Batch: not { IsRandom: true } } trace
        && double.IsInteger(trace.Volume)
        && trace.EndsAt() <= horizon.Close;
}
