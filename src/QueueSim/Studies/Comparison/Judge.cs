using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Comparison;

/// <summary>
/// Gives a verdict at each look of one run. The n-th look may err with chance α/(n(n + 1)), which sums to α, and
/// Bonferroni's inequality shares that among all pairs of policies: all, since the data choose the leader.
/// </summary>
internal sealed class Judge(Scenario scenario, int ranked)
{
    /// <summary>The part of the chance of error that goes to the other measures.</summary>
    private const double TradeOffShare = 0.2;

    /// <summary>A relative difference below this may come from the order of a sum.</summary>
    private const double Rounding = 1e-9;

    // A busier server, or more arrivals, is no loss or gain in itself.
    private readonly int[] others =
    [
        .. Enumerable
            .Range(0, scenario.Measures.Count)
            .Where(measure =>
                measure != ranked
                && scenario.Measures[measure].Kind is not (MeasureKind.Utilization or MeasureKind.Arrivals)
            ),
    ];

    private IEnumerable<int> Policies => Enumerable.Range(0, scenario.Policies.Count);

    /// <summary>A rare input that the run has not met could turn any ranking round.</summary>
    public bool IsInformed(IInterimAnalysis analysis) =>
        Policies.All(policy => analysis.HasMetRareInputs(policy, ranked));

    public Verdict Consider(IInterimAnalysis analysis)
    {
        double[] values =
        [
            .. Policies.Select(policy => analysis.Estimate(policy, ranked, scenario.Run.Confidence).Value),
        ];
        int[] order =
        [
            .. Policies.OrderBy(policy => double.IsNaN(values[policy])).ThenBy(policy => Sign(ranked) * values[policy]),
        ];
        int best = order[0];
        double size = Math.Abs(values[best]),
            errorOfPair = Spend(analysis) / (values.Length * (values.Length - 1.0) / 2);
        double errorOfTradeOffs = others.Length > 0 ? TradeOffShare * errorOfPair : 0;

        Difference[] gaps =
        [
            .. order[1..].Select(policy => Gap(analysis, policy, best, ranked, errorOfPair - errorOfTradeOffs)),
        ];
        bool isInformed = IsInformed(analysis);
        Difference[] close = [.. gaps.Where(gap => !(isInformed && Least(gap, Sign(ranked)) > Rounding * size))];
        return new Verdict
        {
            Measure = scenario.Measures[ranked].Name,
            MoreIsBetter = Sign(ranked) < 0,
            Best = scenario.Policies[best].Name,
            TiedWith = [.. close.Select(gap => gap.Policy)],
            Decided = isInformed && close.All(gap => Math.Max(-gap.Lower, gap.Upper) <= scenario.Run.Precision * size),
            Precision = scenario.Run.Precision,
            Gaps = gaps,
            TradeOffs =
            [
                .. others
                    .Select(measure => TradeOff(analysis, best, measure, errorOfTradeOffs / others.Length))
                    .OfType<Difference>(),
            ],
        };
    }

    /// <summary>The least that a difference can be, once its sign is applied.</summary>
    private static double Least(Difference gap, int sign) => sign > 0 ? gap.Lower : -gap.Upper;

    private static Difference Gap(IInterimAnalysis analysis, int policy, int best, int measure, double error) =>
        analysis.Difference(policy, best, measure, 1 - error, toDecide: true);

    /// <summary>A run of a fixed size has only one analysis.</summary>
    private double Spend(IInterimAnalysis analysis) =>
        (1 - scenario.Run.Confidence) / (scenario.Run.HasFixedSize ? 1 : analysis.Number * (analysis.Number + 1.0));

    private Difference? TradeOff(IInterimAnalysis analysis, int best, int measure, double error)
    {
        double size = Math.Abs(analysis.Estimate(best, measure, scenario.Run.Confidence).Value);
        return Policies
            .Where(policy => policy != best)
            .Select(policy => Gap(analysis, policy, best, measure, error))
            .Where(gap => Least(gap, -Sign(measure)) > Rounding * size)
            .MinBy(gap => Sign(measure) * gap.Value);
    }

    /// <summary>1 where more is worse.</summary>
    private int Sign(int measure) => scenario.Measures[measure].MoreIsBetter ? -1 : 1;
}
