using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Comparison;

/// <summary>Finds the best of a scenario's policies.</summary>
public static class PolicyComparison
{
    /// <summary>
    /// Runs the policies on common random numbers until the measures have reached the precision, and there is a winner
    /// or the leaders are tied within it. A run of a fixed size is judged once, at its end.
    /// </summary>
    /// <param name="simulator">Runs the scenario.</param>
    /// <param name="scenario">Two or more policies.</param>
    /// <param name="by">The measure to rank on; by default the scenario's first.</param>
    /// <param name="options">Threads, cancellation and progress.</param>
    /// <exception cref="InputException">The scenario cannot be run, or has only one policy.</exception>
    public static ComparisonResult Compare(
        this Simulator simulator,
        Scenario scenario,
        Measure? by = null,
        RunOptions? options = null
    )
    {
        if (scenario.Policies.Count < 2)
        {
            throw new InputException(
                "there is only one policy, and so nothing to compare. "
                    + "List two or more under `policies`, or name several files.",
                "policies"
            );
        }

        bool namesMeasures = scenario.Measures.Count > 0;
        List<Measure> measures = namesMeasures ? [.. scenario.Measures] : UsualMeasures(scenario);
        int ranked = by is null ? 0 : measures.FindIndex(by.IsSameAs);
        if (ranked < 0)
        {
            measures.Insert(ranked = 0, by!);
        }

        scenario = scenario with { Measures = measures };
        var judge = new Judge(scenario, ranked);
        Verdict? verdict = null;
        RunResult result = simulator.Run(scenario, (options ?? new()) with { IsDone = IsDone });
        return new(result, verdict ?? throw new UnreachableException("Every run ends with an analysis."));

        bool IsDone(IInterimAnalysis analysis)
        {
            verdict = judge.Consider(analysis);
            return (verdict.Decided || !judge.IsInformed(analysis))
                && (namesMeasures ? analysis.ReachedPrecision : IsPrecise(analysis, scenario, ranked));
        }
    }

    internal static bool IsSameAs(this Measure one, Measure other) =>
        one with { Spelling = null } == other with { Spelling = null };

    /// <summary>
    /// The default measures, and one of the tail, where a policy with a good mean is most often beaten.
    /// </summary>
    private static List<Measure> UsualMeasures(Scenario scenario)
    {
        List<Measure> measures = [.. DefaultMeasures.For([.. scenario.Policies.Select(policy => policy.Model)])];
        if (scenario.Estimator is "auto" or "raw" && measures.Contains(new Measure(MeasureKind.MeanWait)))
        {
            measures.Insert(1, new Measure(MeasureKind.WaitQuantile, 0.999));
        }

        return measures;
    }

    /// <summary>
    /// Measures that nobody asked for do not hold up the run, and nor does a policy whose value is nearly zero beside
    /// the others'.
    /// </summary>
    private static bool IsPrecise(IInterimAnalysis analysis, Scenario scenario, int measure)
    {
        Estimate[] estimates =
        [
            .. scenario.Policies.Select((_, policy) => analysis.Estimate(policy, measure, scenario.Run.Confidence)),
        ];
        double floor = scenario.Run.Precision * estimates.Max(estimate => Math.Abs(estimate.Value));
        return estimates
            .Index()
            .All(entry =>
                entry.Item.Upper <= floor
                || (
                    (analysis.IsTrusted(entry.Index, measure) || !analysis.HasMetRareInputs(entry.Index, measure))
                    && (entry.Item.Upper - entry.Item.Lower) / 2 <= scenario.Run.Precision * Math.Abs(entry.Item.Value)
                )
            );
    }
}
