using QueueSim.Reporting.Html;
using QueueSim.Scenarios;

namespace QueueSim.Reporting;

/// <summary>The charts and the page of <c>queuesim plot</c>.</summary>
public sealed class ScenarioReport
{
    private readonly Report page;
    private readonly Provenance? provenance;

    internal ScenarioReport(Report page, Provenance? provenance = null) =>
        (this.page, this.provenance, Figures) = (page, provenance, [.. page.Charts.Select(file => new Figure(file))]);

    /// <summary>The charts that suit the scenario, in the order of the page.</summary>
    public IReadOnlyList<Figure> Figures { get; }

    /// <summary>Each chart, and then report.html.</summary>
    public IReadOnlyList<OutputFile> Files =>
        [.. Figures.Select(OutputFile.Of), OutputFile.Of(Report.FileName, ToHtml)];

    /// <summary>A page that needs no other file.</summary>
    public string ToHtml() => page.ToHtml(provenance);

    /// <summary>A copy whose page ends with the command that repeats it, and the scenarios that this names.</summary>
    public ScenarioReport RepeatedBy(
        string command,
        IEnumerable<(string FileName, ScenarioDocument Document)> scenarios
    ) => new(page, new(command, [.. scenarios.Select(file => (file.FileName, file.Document.ToJson()))]));
}
