using System.Globalization;

namespace QueueSim.Studies.Sweeps;

/// <summary>
/// Part <paramref name="Number"/>, from 1, of <paramref name="Count"/>. The parts take points in turn, so that a costly
/// stretch of the grid is shared.
/// </summary>
internal sealed record Shard(int Number, int Count)
{
    public static Shard Whole { get; } = new(1, 1);

    /// <summary>Reads K/N; null for anything else.</summary>
    public static Shard? Parse(string text) =>
        text.Split('/') is [var k, var n]
        && int.TryParse(k, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(n, CultureInfo.InvariantCulture, out int count)
        && number >= 1
        && number <= count
            ? new Shard(number, count)
            : null;

    public IEnumerable<int> PointsOf(SweepGrid grid) =>
        Enumerable.Range(0, grid.Count).Where(point => point % Count == Number - 1);
}
