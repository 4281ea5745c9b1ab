namespace QueueSim.Reporting.Charts;

/// <summary>Something drawn in a panel. Points that are not finite are left out.</summary>
internal abstract record Mark
{
    /// <summary>Its name in the legend, where each name stands once.</summary>
    public string? Label { get; init; }

    public Ink Ink { get; init; } = Ink.Of(0);
}

/// <summary>A point, with the interval of its estimate if it has one.</summary>
internal readonly record struct Point(double X, double Y, double Lower = double.NaN, double Upper = double.NaN);

/// <summary>A line through points, in a band where they have intervals.</summary>
internal sealed record Line(IReadOnlyList<Point> Points) : Mark;

/// <summary>Each point's value, and its band, holds until the next point; the last holds until the end.</summary>
internal sealed record Steps(IReadOnlyList<Point> Points, double End) : Mark;

/// <summary>Markers, with whiskers where they have intervals. On rows, Y is the row and the interval is of X.</summary>
internal sealed record Dots(IReadOnlyList<Point> Points) : Mark;

/// <summary>Bars that rise from zero.</summary>
internal sealed record Bars(IReadOnlyList<(double From, double To, double Height)> Items) : Mark;

/// <summary>Level bars, on an axis of rows.</summary>
internal sealed record Spans(IReadOnlyList<(int Row, double From, double To)> Items) : Mark;

/// <summary>An upright line across the panel.</summary>
internal sealed record XRule(double X) : Mark;

/// <summary>A level line across the panel.</summary>
internal sealed record YRule(double Y) : Mark;
