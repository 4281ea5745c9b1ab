namespace QueueSim.Model;

/// <summary>
/// The number of servers on duty: Counts[i] from Times[i] on. Times rise from 0. A count of <see cref="int.MaxValue"/>
/// is a server for every customer.
/// </summary>
public sealed record Servers(IReadOnlyList<double> Times, IReadOnlyList<int> Counts)
{
    /// <summary>A server for every customer.</summary>
    public static Servers Infinite { get; } = Fixed(int.MaxValue);

    /// <summary>The time after which the shifts repeat. With none, the last count holds on.</summary>
    public double? Period { get; init; }

    /// <summary>Whether a shift's end cuts services short, to be resumed later. Otherwise they finish.</summary>
    public bool Interrupts { get; init; }

    /// <summary>A rule that adds servers. There is then one count: the least, with which a path begins.</summary>
    public Scaling? Scaling { get; init; }

    /// <summary>Whether the count never changes.</summary>
    public bool IsFixed => Counts.Count == 1 && Scaling is null;

    internal bool HasShifts => Counts.Count > 1;

    /// <summary>Whether there is a server for every customer, at all times.</summary>
    public bool IsInfinite => Counts[0] == int.MaxValue && Fewest == int.MaxValue;

    /// <summary>Whether there is a server for every customer in some shift.</summary>
    internal bool IsEverInfinite => Most == int.MaxValue;

    /// <summary>The most in any shift that has a limit; 0 if none has.</summary>
    internal int MostFinite =>
        Counts.Aggregate(Scaling?.Max ?? 0, (most, count) => count < int.MaxValue ? Math.Max(most, count) : most);

    // Max and Min would each compile a vector loop at every start.
    internal int Most => Scaling?.Max ?? Counts.Aggregate(Math.Max);

    internal int Fewest => Counts.Aggregate(Math.Min);

    /// <summary>When a shift begins, counting on through the periods; infinite if there is no such shift.</summary>
    internal double StartOf(long shift)
    {
        var (cycle, index) = Math.DivRem(shift, Counts.Count);
        return cycle == 0 || (Period is not null && !IsFixed)
            ? cycle * (Period ?? 0) + Times[(int)index]
            : double.PositiveInfinity;
    }

    internal int CountOf(long shift) => Counts[(int)(shift % Counts.Count)];

    /// <summary>The same count at all times.</summary>
    public static Servers Fixed(int count) => new([0], [count]);
}
