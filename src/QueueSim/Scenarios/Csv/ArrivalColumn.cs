using QueueSim.Model;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Scenarios.Csv;

/// <summary>A log's arrival times in order, and the way to put its other columns in the same order.</summary>
internal sealed class ArrivalColumn
{
    private readonly int[]? rows;

    /// <summary>The times are in the file's order. Rows with equal times keep theirs.</summary>
    public ArrivalColumn(Spool<double> given, ClockStart? start)
    {
        Start = start;
        double last = double.NegativeInfinity;
        if (given.All(time => last <= (last = time)))
        {
            Times = given.Settled();
            return;
        }

        double[] times = given.ToArray();
        (Times, rows) = (times, [.. Enumerable.Range(0, times.Length)]);
        Sorted.WithRows(times, rows);
    }

    public IReadOnlyList<double> Times { get; }

    /// <summary>The clock at time 0; null for plain numbers with no start given.</summary>
    public ClockStart? Start { get; }

    public bool WasInOrder => rows is null;

    /// <summary>Another column of the same file, its k-th value being that of the k-th arrival.</summary>
    public T[] InTimeOrder<T>(T[] column) => rows is null ? column : Array.ConvertAll(rows, row => column[row]);
}
