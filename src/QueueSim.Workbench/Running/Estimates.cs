using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies.Comparison;

namespace QueueSim.Workbench.Running;

public enum Stage
{
    /// <summary>A short run of one policy.</summary>
    FirstLook,

    /// <summary>After a round that another follows.</summary>
    Interim,
    Final,
}

/// <summary>What a live run has found so far.</summary>
public sealed record Estimates(Subject Of, RunResult Result, Answer Answer, Stage Stage)
{
    public bool IsFinal => Stage == Stage.Final;

    public Verdict? Verdict { get; init; }

    /// <summary>The measure that the user chose to rank on.</summary>
    public string? By { get; init; }

    public Command Command => new Command(Of.Scenario.Policies.Count > 1 ? "compare" : "run").With("--by", By);

    public Command ReportCommand => new Command("plot").With("--by", By).With("--out", "report");

    /// <summary>A scenario's own measures, or else those that the last run chose for it.</summary>
    public static IReadOnlyList<string> MeasuresOf(Scenario? scenario, Estimates? last) =>
        scenario is { Measures.Count: > 0 }
            ? [.. scenario.Measures.Select(measure => measure.Name)]
            : [.. last?.Result.Results.Select(row => row.Measure).Distinct() ?? []];
}
