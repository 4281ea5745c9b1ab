using QueueSim.Model;
using QueueSim.Reporting.Html;
using QueueSim.Studies;

namespace QueueSim.Reporting;

/// <summary>The charts and the page of <c>queuesim plot</c>.</summary>
public sealed class ScenarioReport
{
    private readonly Report page;

    internal ScenarioReport(Report page) =>
        (this.page, Figures) = (page, [.. page.Charts.Select(file => new Figure(file))]);

    /// <summary>The charts that suit the scenario, in the order of the page.</summary>
    public IReadOnlyList<Figure> Figures { get; }

    /// <summary>A page that needs no other file.</summary>
    public string ToHtml() => page.ToHtml();

    /// <summary>
    /// Writes report.html and each chart into a folder, which is made if need be. Each file is written whole.
    /// </summary>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public void Save(string folder)
    {
        foreach (var figure in Figures)
        {
            AtomicFile.Write(Path.Combine(folder, figure.FileName), figure.ToSvg());
        }

        AtomicFile.Write(Path.Combine(folder, Report.FileName), ToHtml());
    }
}
