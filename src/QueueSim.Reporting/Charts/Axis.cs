using QueueSim.Model;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Charts;

/// <summary>An axis, whose range fits the marks unless it is given. Its title says its unit.</summary>
internal sealed record Axis(string Title)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    /// <summary>
    /// Values that are not positive are left out, and a band that reaches them goes down to the axis.
    /// </summary>
    public bool IsLog { get; init; }

    /// <summary>Labels 0.25 as 25%.</summary>
    public bool IsShare { get; init; }

    /// <summary>Has ticks at whole numbers only.</summary>
    public bool IsWhole { get; init; }

    /// <summary>With this, times are labelled by the clock.</summary>
    public (ClockStart Start, string TimeUnit)? Clock { get; init; }

    /// <summary>Labels the ticks, in place of the usual way.</summary>
    public Func<double, string>? Words { get; init; }

    /// <summary>For a vertical axis: the labels of the rows 0, 1, ..., from the top.</summary>
    public IReadOnlyList<string>? Rows { get; init; }

    /// <summary>The scenario's time: by the clock where there is one.</summary>
    public static Axis Time(ClockStart? start, string? timeUnit) =>
        start is null || timeUnit is null
            ? Duration("Time", timeUnit)
            : new("Time of day") { Clock = (start, timeUnit) };

    /// <summary>A length of time, as "Wait (min)".</summary>
    public static Axis Duration(string name, string? timeUnit) => new($"{name} ({timeUnit ?? "time units"})");

    /// <summary>A measure, in plain words.</summary>
    public static Axis Measure(string measure, string? timeUnit) => new(MeasureWords.Title(measure, timeUnit));
}
