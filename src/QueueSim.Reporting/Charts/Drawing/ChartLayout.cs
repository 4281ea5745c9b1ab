using OxyPlot;
using OxyPlot.Axes;

namespace QueueSim.Reporting.Charts.Drawing;

/// <summary>
/// Places a chart's parts. OxyPlot draws the panels; the words go around them, wrapped, so that none is cut off.
/// </summary>
internal static class ChartLayout
{
    private const double LineHeight = Lettering.Size * Lettering.LineSpacing;
    private const double SwatchWidth = 28;
    private const double Gap = 8;

    public static string Draw(Chart chart, int width)
    {
        var canvas = new Canvas(width);
        canvas.Paragraph(chart.Title, size: 15, bold: true);
        canvas.Y += 2;
        canvas.Paragraph(chart.Note ?? "");
        DrawLegend(
            canvas,
            chart
                .Panels.SelectMany(panel => panel.Marks)
                .Where(mark => mark.Label is not null)
                .DistinctBy(mark => mark.Label)
        );

        Frame[] frames = [.. chart.Panels.Select(panel => new Frame(panel, width))];
        for (int i = 0; i < frames.Length; i++)
        {
            Axis x = frames[i].Panel.X;
            double left =
                Canvas.Margin
                + Gap
                + frames
                    .Where(other =>
                        ReferenceEquals(other.Panel.X, x)
                        || (other.Panel.Y.Rows is null) == (frames[i].Panel.Y.Rows is null)
                    )
                    .Max(other => other.LabelWidth);
            IEnumerable<double> values = chart
                .Panels.Where(panel => ReferenceEquals(panel.X, x))
                .SelectMany(MarkSeries.XValues);
            DrawPanel(canvas, frames[i], new Scale(x, values, width - left - 40, isUpright: false), left);
            if (i + 1 == frames.Length || !ReferenceEquals(frames[i + 1].Panel.X, x))
            {
                List<string> title = Lettering.Wrap(x.Title, width - left - 24);
                canvas.Write(title, (left + width - 24) / 2, canvas.Y, align: HorizontalAlignment.Center);
                canvas.Y += title.Count * LineHeight;
            }
        }

        return canvas.ToSvg(chart.Title);
    }

    private static void DrawLegend(Canvas canvas, IEnumerable<Mark> marks)
    {
        double x = Canvas.Margin,
            right = canvas.Width - Canvas.Margin,
            rowHeight = 0;
        foreach (Mark mark in marks)
        {
            List<string> lines = Lettering.Wrap(mark.Label!, right - Canvas.Margin - SwatchWidth - Gap);
            double width = SwatchWidth + Gap + lines.Select(line => Lettering.Width(line)).DefaultIfEmpty().Max();
            if (rowHeight == 0 || x + width > right)
            {
                canvas.Y += rowHeight == 0 ? Gap : rowHeight + 2;
                (x, rowHeight) = (Canvas.Margin, LineHeight);
            }

            var swatch = new OxyRect(x, canvas.Y + 2, SwatchWidth, 10);
            canvas.Draw(page => MarkSeries.DrawSwatch(page, mark, swatch));
            canvas.Write(lines, x + SwatchWidth + 6, canvas.Y);
            x += width + Gap;
            rowHeight = Math.Max(rowHeight, lines.Count * LineHeight);
        }

        canvas.Y += rowHeight;
    }

    private static void DrawPanel(Canvas canvas, Frame frame, Scale x, double left)
    {
        canvas.Y += 10;
        canvas.Paragraph(frame.Panel.Y.Title, bold: true);
        var model = new PlotModel
        {
            DefaultFont = Lettering.Font,
            DefaultFontSize = Lettering.Size,
            TextColor = Lettering.Colour,
            Padding = new(0),
            PlotMargins = new(left, Gap, Math.Max(24, (x.WidestLabel / 2) + 4), 22),
            PlotAreaBorderColor = OxyColor.Parse("#999999"),
            PlotAreaBorderThickness = new(1, 0, 0, 1),
            Axes = { x.ToOxyPlot(AxisPosition.Bottom), frame.Y.ToOxyPlot(AxisPosition.Left) },
        };
        MarkSeries.AddTo(model, frame.Panel, x, frame.Y);
        foreach ((int row, List<string> lines) in frame.RowLabels.Index())
        {
            double middle = canvas.Y + Gap + frame.Y.Place(row);
            canvas.Write(
                lines,
                left - Gap,
                middle - (lines.Count * LineHeight / 2) + 1,
                align: HorizontalAlignment.Right
            );
        }

        var area = new OxyRect(0, canvas.Y, canvas.Width, Gap + frame.Height + 22);
        canvas.Y += area.Height;
        canvas.Draw(page =>
        {
            ((IPlotModel)model).Update(true);
            ((IPlotModel)model).Render(page, area);

            // OxyPlot would draw its error into the picture and go on.
            if (model.GetLastPlotException() is { } error)
            {
                throw new InvalidOperationException("A chart could not be drawn.", error);
            }
        });
    }

    /// <summary>A panel's height and its upright axis, which decides the left margin.</summary>
    private sealed class Frame
    {
        public Frame(Panel panel, int width)
        {
            Panel = panel;
            RowLabels = [.. (panel.Y.Rows ?? []).Select(row => Lettering.Wrap(row, 0.38 * width))];
            double[] rows = [.. RowLabels.Select(lines => (Math.Max(1, lines.Count) * LineHeight) + Gap)];
            Height = rows.Length > 0 ? rows.Sum() : panel.Height;
            Y =
                rows.Length > 0
                    ? new Scale(panel.Y, rows)
                    : new Scale(panel.Y, MarkSeries.YValues(panel), Height, isUpright: true);
        }

        public Panel Panel { get; }

        public List<List<string>> RowLabels { get; }

        public double Height { get; }

        public Scale Y { get; }

        public double LabelWidth =>
            RowLabels.SelectMany(lines => lines).Select(line => Lettering.Width(line)).Append(Y.WidestLabel).Max();
    }
}
