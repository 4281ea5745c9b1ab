using QueueSim.Model;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// Says when a statistic is good enough. A narrow interval alone is not: it is narrowest just when the large values
/// have not come yet.
/// </summary>
/// <param name="scenario">The scenario, for its precision and its models.</param>
/// <param name="hasDefaultMeasures">
/// Whether the user named no measures, so that none that is nearly zero may hold the run up.
/// </param>
internal sealed class StoppingRule(Scenario scenario, bool hasDefaultMeasures)
{
    // With no estimate there is nothing to aim at, and where only trust is lacking there is no width to aim by.
    private const double BlindGrowth = 3;
    private const double GrowthForTrust = 2;

    // A default measure below this share of its natural scale is of no interest, and a tenth of that even less.
    private const double NearlyZero = 0.02;

    // About a second of work. What nobody asked for, or what may not matter, holds a run up for no longer.
    private const double PatienceInCustomers = 2e7;
    private const double PatienceWithNoEvents = 1e6;

    /// <summary>
    /// Whether the run should go on for the sake of a rare input. What such events cost is itself skewed, so a run that
    /// draws them on purpose fills all its groups.
    /// </summary>
    public static bool AwaitsRareInput(Estimand estimand, Statistic statistic) =>
        (
            statistic.Error.Unmet.Count > 0
            || (
                !statistic.IsCertain
                && estimand.Sizes.Sample is { IsOversampling: true, Units: < Replications.Collector.Groups }
            )
        )
        && estimand.Sizes.Sample.CustomersCounted < PatienceInCustomers;

    /// <summary>How many times larger the run must be for this statistic: 1 or less if it will do.</summary>
    public double Shortfall(Estimand estimand, Statistic statistic)
    {
        if (statistic.IsCertain)
        {
            return 0;
        }

        double least = AwaitsRareInput(estimand, statistic) ? GrowthForTrust : 0;
        if (IsExempt(estimand, statistic))
        {
            return least;
        }

        if (IsPrecise(statistic))
        {
            return least;
        }

        double growth = statistic.Error.GrowthFor(
            scenario.Run.Precision * Math.Abs(statistic.Value),
            scenario.Run.Confidence
        );
        return double.IsFinite(growth)
            ? Math.Max(growth, statistic.Error.IsNearNormal ? least : GrowthForTrust)
            : BlindGrowth;
    }

    /// <summary>Whether the precision is met, even by the margin for decisions.</summary>
    public bool IsPrecise(Statistic statistic) =>
        Excess(statistic, statistic.Error.MarginForDecisions(scenario.Run.Confidence)) <= 1;

    /// <summary>Whether a default measure is so near zero that a bound must do.</summary>
    public bool IsExempt(Estimand estimand, Statistic statistic)
    {
        if (!hasDefaultMeasures || statistic.IsCertain)
        {
            return false;
        }

        var margin = statistic.Error.MarginAt(scenario.Run.Confidence);
        double small = NearlyZero * SparseEvents.Scale(scenario.Policies[estimand.Policy].Model, estimand.Plan.Measure),
            upper = statistic.Value + margin.Above,
            patience = statistic.IsOnlyBound || double.IsNaN(upper) ? PatienceWithNoEvents : PatienceInCustomers;
        return !(Excess(statistic, margin) <= 1)
            && (estimand.Sizes.Sample.CustomersCounted >= patience ? !(upper > small) : upper <= small / 10);
    }

    private double Excess(Statistic statistic, Margin margin) =>
        margin.HalfWidth == 0 ? 0 : margin.HalfWidth / (scenario.Run.Precision * Math.Abs(statistic.Value));
}
