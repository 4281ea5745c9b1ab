using System.Text.RegularExpressions;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>A cell that names a stretch of time, as 09:00-09:30 does.</summary>
internal static partial class TimeRange
{
    /// <summary>
    /// Whether a column holds such cells. A zone looks like the end of one, but stays the same while the time moves on,
    /// so the lengths would all differ.
    /// </summary>
    public static bool Fills(IEnumerable<string> cells) =>
        cells.Any(cell =>
            cell.AsSpan().Count(':') > 1 && cell.AsSpan(Math.Max(0, cell.IndexOf(':'))).ContainsAny("-\u2013\u2014t")
        )
        && cells.Distinct().Select(cell => LengthOf(cell)).OfType<long>().ToList() is { Count: > 1 } lengths
        && 2 * lengths.CountBy(length => length).Max(each => each.Value) > lengths.Count
        && cells.DistinctBy(cell => Range().Match(cell).Groups[2].Value).Count() > 1;

    public static ReadOnlySpan<char> Beginning(ReadOnlySpan<char> range) =>
        Range().Match(range.ToString()) is { Success: true } parts ? parts.Groups[1].ValueSpan : range;

    public static long? LengthOf(ReadOnlySpan<char> range) =>
        Range().Match(range.ToString()) is { Success: true, Groups: var ends }
        && TryParse(ends[1].Value, out var from)
        && TryParse(ends[2].Value, out var to)
            ? (to.Time - from.Time + Day - 1) % Day + 1
            : null;

    [GeneratedRegex(
        @"^(.*?\d:\d\d(?::\d\d)?(?:\s*[ap]m)?)\s*(?:-|\u2013|\u2014|to)\s*(\d[^:]*:\d\d.*)$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex Range();
}
