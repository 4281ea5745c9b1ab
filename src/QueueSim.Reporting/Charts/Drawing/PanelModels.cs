using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace QueueSim.Reporting.Charts.Drawing;

/// <summary>Makes each panel a model that stands alone, with the words that a page puts around it.</summary>
internal static class PanelModels
{
    // The ticks are chosen for a plot of about this size, in pixels.
    private const double Width = 640;
    private const double RowHeight = 22;

    public static PlotModel[] Of(Chart chart) => [.. chart.Panels.Select(panel => Of(chart, panel))];

    private static PlotModel Of(Chart chart, Panel panel)
    {
        var x = new Scale(panel.X, MarkSeries.XValues(panel), Width, isUpright: false);
        var y = panel.Y.Rows is { } rows
            ? new Scale(panel.Y, rows.Select(_ => RowHeight))
            : new Scale(panel.Y, MarkSeries.YValues(panel), panel.Height, isUpright: true);
        var (across, upright) = (x.ToOxyPlot(AxisPosition.Bottom), y.ToOxyPlot(AxisPosition.Left));
        across.Title = panel.X.Title;
        var model = new PlotModel
        {
            Title = chart.Title,
            Subtitle = panel.Y.Title,
            Background = OxyColors.White,
            Axes = { across, upright },
            Legends =
            {
                new Legend
                {
                    LegendPlacement = LegendPlacement.Outside,
                    LegendPosition = LegendPosition.BottomLeft,
                    LegendOrientation = LegendOrientation.Horizontal,
                },
            },
        };
        if (panel.Y.Rows is { } labels)
        {
            model.Axes[1] = y.RowsToOxyPlot(labels);
        }

        MarkSeries.AddTo(model, panel, x, y);

        // A mark may be drawn as several series or as none, so an empty one stands for it in the legend.
        foreach (Mark mark in panel.Marks.Where(mark => mark.Label is not null).DistinctBy(mark => mark.Label))
        {
            model.Series.Add(
                new LineSeries
                {
                    Title = mark.Label,
                    Color = mark.Ink.Colour,
                    Dashes = mark.Ink.Dashes,
                    LineStyle = mark is Dots ? LineStyle.None : LineStyle.Solid,
                    MarkerType = mark is Dots ? mark.Ink.Marker : MarkerType.None,
                    MarkerFill = mark.Ink.Colour,
                }
            );
        }

        return model;
    }
}
