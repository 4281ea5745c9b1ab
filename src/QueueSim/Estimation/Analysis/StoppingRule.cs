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
    // Cochran's rule for a mean to be near enough to normal.
    private const double MostSkewness = 0.2;
    private const double LeastFreedom = 12;

    // With no estimate there is nothing to aim at.
    private const double BlindGrowth = 3;
    private const double NearlyZero = 0.02;
    private const double PatienceInCustomers = 2e7;
    private const double PatienceWithNoEvents = 1e6;

    /// <summary>Whether enough has been seen for the interval to be believed.</summary>
    public static bool IsTrusted(Statistic statistic) =>
        statistic.Evidence == Evidence.Certain
        || (
            statistic.Evidence == Evidence.Enough
            && Math.Abs(statistic.Error.Skewness) <= MostSkewness
            && statistic.Error.DegreesOfFreedom >= LeastFreedom
        );

    /// <summary>How many times larger the run must be for this statistic: 1 or less if it will do.</summary>
    public double Shortfall(Estimand estimand, Statistic statistic)
    {
        if (statistic.Evidence == Evidence.Certain || IsExempt(estimand, statistic))
        {
            return 0;
        }

        double width = statistic.IntervalAt(scenario.Run.Confidence).HalfWidth,
            excess = width == 0 ? 0 : width / (scenario.Run.Precision * Math.Abs(statistic.Value));

        // An interval that is far narrower than asked has room for a poor estimate of its own width.
        bool willDo = IsTrusted(statistic) || (statistic.Evidence == Evidence.Enough && excess < 1.0 / 3);
        return !double.IsFinite(excess) ? BlindGrowth : Math.Max(excess * excess, willDo ? 0 : 2);
    }

    /// <summary>Whether a default measure is so near zero that a bound must do.</summary>
    public bool IsExempt(Estimand estimand, Statistic statistic)
    {
        if (!hasDefaultMeasures || statistic.Evidence == Evidence.Certain)
        {
            return false;
        }

        var (customers, interval) = (
            estimand.Sizes.Sample.CustomersCounted,
            statistic.IntervalAt(scenario.Run.Confidence)
        );
        double small = NearlyZero * Unseen.Scale(scenario.Policies[estimand.Policy].Model, estimand.Plan.Measure);
        bool isPrecise = interval.HalfWidth <= scenario.Run.Precision * statistic.Value;
        return !isPrecise
            && (
                customers >= (statistic.Evidence == Evidence.None ? PatienceWithNoEvents : PatienceInCustomers)
                    ? !(interval.Upper > small)
                    : interval.Upper <= small / 10
            );
    }
}
