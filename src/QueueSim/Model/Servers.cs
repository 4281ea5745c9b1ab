namespace QueueSim.Model;

/// <summary>The number of servers on duty: Counts[i] from Times[i] on. Times rise from 0.</summary>
public sealed record Servers(IReadOnlyList<double> Times, IReadOnlyList<int> Counts)
{
    /// <summary>A server for every customer.</summary>
    public static Servers Infinite { get; } = Fixed(int.MaxValue);

    /// <summary>The time after which the shifts repeat. With none, the last count holds on.</summary>
    public double? Period { get; init; }

    /// <summary>Whether a shift's end cuts services short, to be resumed later. Otherwise they finish.</summary>
    public bool Interrupts { get; init; }

    /// <summary>Whether the count never changes.</summary>
    public bool IsFixed => Counts.Count == 1;

    /// <summary>Whether there is a server for every customer.</summary>
    public bool IsInfinite => Counts[0] == int.MaxValue;

    // Max and Min would each compile a vector loop at every start.
    internal int Most => Counts.Aggregate(Math.Max);

    internal int Fewest => Counts.Aggregate(Math.Min);

    /// <summary>The same count at all times.</summary>
    public static Servers Fixed(int count) => new([0], [count]);
}
