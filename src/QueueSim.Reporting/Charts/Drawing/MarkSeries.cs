using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace QueueSim.Reporting.Charts.Drawing;

/// <summary>Turns marks into OxyPlot's series.</summary>
internal static class MarkSeries
{
    private const byte BandOpacity = 50;
    private const byte BarOpacity = 130;

    // In pixels, which is what an axis of rows counts in.
    private const double SpanThickness = 14;

    public static IEnumerable<double> XValues(Panel panel) =>
        panel.Marks.SelectMany(mark =>
            mark is XRule rule
                ? [rule.X]
                : PointsOf(mark)
                    .SelectMany(point => panel.Y.Rows is null ? [point.X] : new[] { point.X, point.Lower, point.Upper })
        );

    public static IEnumerable<double> YValues(Panel panel) =>
        panel.Marks.SelectMany(mark =>
            mark is YRule rule
                ? [rule.Y]
                : PointsOf(mark).SelectMany(point => new[] { point.Y, point.Lower, point.Upper })
        );

    public static void AddTo(PlotModel model, Panel panel, Scale x, Scale y)
    {
        // Bands go first, so that none tints another series' line.
        foreach (Mark mark in panel.Marks.Where(mark => mark is Line or Steps))
        {
            foreach (AreaSeries band in Bands(PointsOf(mark), mark.Ink, x, y))
            {
                model.Series.Add(band);
            }
        }

        foreach (Mark mark in panel.Marks)
        {
            switch (mark)
            {
                case XRule rule when !double.IsNaN(x.Place(rule.X)):
                    model.Annotations.Add(Rule(LineAnnotationType.Vertical, x.Place(rule.X), rule.Ink));
                    break;
                case YRule rule when !double.IsNaN(y.Place(rule.Y)):
                    model.Annotations.Add(Rule(LineAnnotationType.Horizontal, y.Place(rule.Y), rule.Ink));
                    break;
                case Bars bars:
                    model.Series.Add(Rectangles(bars, x, y));
                    break;
                case Spans spans:
                    model.Series.Add(Rectangles(spans, x, y));
                    break;
                case Dots dots:
                    model.Series.Add(
                        Stroke(
                            dots.Points.SelectMany(point => Whisker(point, x, y, panel.Y.Rows is not null)),
                            dots.Ink with
                            {
                                Dashes = null,
                            }
                        )
                    );
                    model.Series.Add(Markers(dots, x, y));
                    break;
                case Line or Steps:
                    model.Series.Add(
                        Stroke(
                            PointsOf(mark).Select(point => new DataPoint(x.Place(point.X), y.Place(point.Y))),
                            mark.Ink
                        )
                    );
                    break;
            }
        }
    }

    public static void DrawSwatch(IRenderContext page, Mark mark, OxyRect box)
    {
        Ink ink = mark.Ink;
        if (mark is Bars or Spans)
        {
            page.DrawRectangle(
                box,
                OxyColor.FromAColor(BarOpacity, ink.Colour),
                OxyColors.Undefined,
                0,
                EdgeRenderingMode.Automatic
            );
        }
        else if (mark is Dots)
        {
            page.DrawMarker(box.Center, ink.Marker, null, 4, ink.Colour, ink.Colour, 1, EdgeRenderingMode.Automatic);
        }
        else
        {
            page.DrawLine(
                [new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)],
                ink.Colour,
                ink.Thickness,
                EdgeRenderingMode.PreferGeometricAccuracy,
                ink.Dashes
            );
        }
    }

    private static IEnumerable<Point> PointsOf(Mark mark) =>
        mark switch
        {
            Line line => line.Points,
            Dots dots => dots.Points,
            Steps(var points, var end) => points.SelectMany(
                (point, i) => new[] { point, point with { X = i + 1 < points.Count ? points[i + 1].X : end } }
            ),
            Bars bars => bars.Items.SelectMany(bar => new Point[] { new(bar.From, 0), new(bar.To, bar.Height) }),
            Spans spans => spans.Items.SelectMany(span =>
                new Point[] { new(span.From, span.Row), new(span.To, span.Row) }
            ),
            _ => [],
        };

    private static LineSeries Stroke(IEnumerable<DataPoint> points, Ink ink) =>
        new()
        {
            ItemsSource = points.ToList(),
            Color = ink.Colour,
            LineStyle = LineStyle.Solid,
            Dashes = ink.Dashes,
            StrokeThickness = ink.Thickness,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };

    /// <summary>An area for each run of points that have intervals.</summary>
    private static IEnumerable<AreaSeries> Bands(IEnumerable<Point> points, Ink ink, Scale x, Scale y)
    {
        AreaSeries? band = null;
        foreach (Point point in points.Append(new(double.NaN, double.NaN)))
        {
            double place = x.Place(point.X),
                lower = y.Bound(point.Lower),
                upper = y.Bound(point.Upper);
            if (!double.IsNaN(place + point.Y + lower + upper))
            {
                band ??= new()
                {
                    Fill = OxyColor.FromAColor(BandOpacity, ink.Colour),
                    StrokeThickness = 0,
                    MinimumSegmentLength = 0.5,
                };
                band.Points.Add(new(place, lower));
                band.Points2.Add(new(place, upper));
            }
            else if (band is not null)
            {
                yield return band;
                band = null;
            }
        }
    }

    private static DataPoint[] Whisker(Point point, Scale x, Scale y, bool isLevel) =>
        double.IsNaN(point.X + point.Y) ? []
        : isLevel
            ?
            [
                new(x.Bound(point.Lower), y.Place(point.Y)),
                new(x.Bound(point.Upper), y.Place(point.Y)),
                DataPoint.Undefined,
            ]
        :
        [
            new(x.Place(point.X), y.Bound(point.Lower)),
            new(x.Place(point.X), y.Bound(point.Upper)),
            DataPoint.Undefined,
        ];

    private static LineSeries Markers(Dots dots, Scale x, Scale y) =>
        new()
        {
            ItemsSource = dots.Points.Select(point => new DataPoint(x.Place(point.X), y.Place(point.Y))).ToList(),
            LineStyle = LineStyle.None,
            MarkerType = dots.Ink.Marker,
            MarkerSize = dots.Points.Count > 40 ? 2 : 3.5,
            MarkerFill = dots.Ink.Colour,
            MarkerStroke = dots.Ink.Colour,
        };

    private static RectangleBarSeries Rectangles(Bars bars, Scale x, Scale y)
    {
        var series = new RectangleBarSeries
        {
            FillColor = OxyColor.FromAColor(BarOpacity, bars.Ink.Colour),
            StrokeThickness = 0,
        };
        foreach (
            (double from, double to, double height) in bars.Items.Where(bar =>
                bar.Height != 0 && double.IsFinite(bar.From + bar.To + bar.Height)
            )
        )
        {
            series.Items.Add(new(x.Bound(from), y.Bound(0), x.Bound(to), y.Bound(height)));
        }

        return series;
    }

    private static RectangleBarSeries Rectangles(Spans spans, Scale x, Scale y)
    {
        var series = Rectangles(new Bars([]) { Ink = spans.Ink }, x, y);
        foreach ((int row, double from, double to) in spans.Items.Where(span => double.IsFinite(span.From + span.To)))
        {
            double top = y.Place(row) - SpanThickness / 2;
            series.Items.Add(new(x.Bound(from), top, x.Bound(to), top + SpanThickness));
        }

        return series;
    }

    private static LineAnnotation Rule(LineAnnotationType direction, double place, Ink ink) =>
        new()
        {
            Type = direction,
            X = place,
            Y = place,
            Color = ink.Colour,
            StrokeThickness = ink.Thickness,
            LineStyle = ink.Dashes is null ? LineStyle.Solid : LineStyle.Dash,
            Layer = AnnotationLayer.BelowSeries,
        };
}
