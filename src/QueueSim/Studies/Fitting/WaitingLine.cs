using QueueSim.Numerics.Calculus;

namespace QueueSim.Studies.Fitting;

/// <summary>When some of a log's customers were waiting.</summary>
internal sealed class WaitingLine
{
    private readonly LogData log;
    private readonly double[] arrivals,
        latestEnds;

    // A start is the sum of two rounded values.
    private readonly double slack;

    public WaitingLine(LogData log, int[] members)
    {
        this.log = log;
        slack = 2 * Rounding.TickOf([.. log.Waits!.Take(Significance.MostValues).Order()], log.Second);
        arrivals = Array.ConvertAll(members, i => log.Times[i]);
        double latest = double.NegativeInfinity;
        latestEnds = Array.ConvertAll(members, i =>
            latest = log.Waits![i] > 0 ? Math.Max(latest, EndOfWait(i)) : latest
        );
    }

    /// <summary>How many of some customers started while one of these, who had come before them, waited on.</summary>
    public int TimesPassedBy(IEnumerable<int> others) =>
        others.Count(i => log.WasServed(i) && IsWaiting(log.Times[i], EndOfWait(i)));

    public int StartsWhileWaiting(IEnumerable<int> others) =>
        others.Count(i => log.WasServed(i) && IsWaiting(EndOfWait(i), EndOfWait(i)));

    /// <summary>The last time, up to a given one, at which one of these was surely waiting.</summary>
    public double LastWait(double time) =>
        Sorted.CountBelow(arrivals, time) is > 0 and int count
            ? Math.Min(time, latestEnds[count - 1]) - slack
            : double.NegativeInfinity;

    private double EndOfWait(int customer) => log.Times[customer] + log.Waits![customer];

    private bool IsWaiting(double cameBefore, double until) =>
        Sorted.CountBelow(arrivals, cameBefore - slack) is > 0 and int count && latestEnds[count - 1] > until + slack;
}
