using QueueSim.Model;
using QueueSim.Theory.Checks;

namespace QueueSim.Theory;

/// <summary>Refuses, before anything runs, a question that has no answer or whose run would never end.</summary>
internal static class ModelCheck
{
    /// <summary>Checks one policy, and gives its warnings.</summary>
    /// <exception cref="InputException">
    /// With every problem of the first stage that has any: later stages rely on earlier ones.
    /// </exception>
    public static IReadOnlyList<Warning> Check(
        QueueModel model,
        IReadOnlyList<Measure> measures,
        RunSettings run,
        double? window
    )
    {
        var findings = new Findings(model);
        StructureCheck.Check(model, findings);
        findings.ThrowIfAny();
        ForkCheck.Check(model, findings);
        WhatIfCheck.Check(model, findings);
        findings.ThrowIfAny();

        CombinationCheck.Check(model, findings);
        GapCorrelationCheck.Check(model, findings);
        RunCheck.Check(model, run, findings);
        MeasureCheck.Check(model, measures, findings);
        int before = findings.ProblemCount;
        EndingCheck.Check(model, findings);
        if (!ModelFeatures.Of(model).IsWithin(ModelFeatures.Classic))
        {
            PoolCheck.Check(model, findings);
            OverflowCheck.Check(model, findings);
            RuleCheck.Check(model, findings);
        }

        HorizonCheck.Check(model, findings);
        if (findings.ProblemCount == before)
        {
            StabilityCheck.Check(model, findings);
        }

        if (findings.ProblemCount == before)
        {
            SizeCheck.Check(model, window, findings);
            TailCheck.Check(model, measures, findings);
        }

        findings.ThrowIfAny();
        return findings.Warnings;
    }

    /// <summary>
    /// Whether no line can grow without bound, however long the arrivals go on. False where only a simulation can tell.
    /// </summary>
    public static bool IsSurelyStable(QueueModel model) => StabilityCheck.IsSurelyStable(model);
}
