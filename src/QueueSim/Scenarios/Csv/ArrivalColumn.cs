using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>A log's arrival times in order, and the way to put its other columns in the same order.</summary>
internal sealed class ArrivalColumn
{
    private readonly int[]? rows;

    /// <summary>Takes over the times, which are in the file's order. Rows with equal times keep theirs.</summary>
    public ArrivalColumn(double[] times, ClockStart? start)
    {
        (Times, Start) = (times, start);
        if (Enumerable.Range(1, times.Length - 1).All(i => times[i - 1] <= times[i]))
        {
            return;
        }

        rows = [.. Enumerable.Range(0, times.Length)];
        Array.Sort(times, rows);
        for (int from = 0, to = 1; to <= times.Length; to++)
        {
            if (to == times.Length || times[to] != times[from])
            {
                Array.Sort(rows, from, to - from);
                from = to;
            }
        }
    }

    public double[] Times { get; }

    /// <summary>The clock at time 0; null for plain numbers with no start given.</summary>
    public ClockStart? Start { get; }

    public bool WasInOrder => rows is null;

    /// <summary>Another column of the same file, its k-th value being that of the k-th arrival.</summary>
    public double[] InTimeOrder(double[] column) => rows is null ? column : Array.ConvertAll(rows, row => column[row]);
}
