using OxyPlot;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Charts.Drawing;

namespace QueueSim.Reporting;

/// <summary>One of the tool's charts: one or more panels under a title.</summary>
public sealed class Figure
{
    // The labels leave no room for a plot in less.
    private const int LeastWidth = 300;

    private readonly ChartFile file;

    internal Figure(ChartFile file) => this.file = file;

    /// <summary>
    /// The name that the tool gives its file, such as wait-distribution.svg. It is safe on any system.
    /// </summary>
    public string FileName => file.Name;

    /// <summary>What it shows.</summary>
    public string Title => file.Chart.Title;

    /// <summary>
    /// The chart as the tool draws it, so many pixels wide: at least 300. Its height follows its content.
    /// </summary>
    public string ToSvg(int width = Chart.PageWidth)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(width, LeastWidth);
        return file.Chart.ToSvg(width);
    }

    /// <summary>
    /// A new OxyPlot model for each panel, from the top, to restyle or to show in a window of your own.
    /// </summary>
    public IReadOnlyList<PlotModel> ToPlotModels() => PanelModels.Of(file.Chart);
}
