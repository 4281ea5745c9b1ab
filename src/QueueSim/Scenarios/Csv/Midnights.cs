using QueueSim.Model;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>Tells a log of times of day that runs past midnight from one whose rows are merely out of order.</summary>
internal static class Midnights
{
    private const long LongestGapOverMidnight = 6 * Hour;
    private const long LongestStepBack = Hour;

    /// <summary>
    /// Adds the days to the times, if that puts them nearly in order, oldest or newest first. Gives them with the
    /// number of midnights passed; null if there are none.
    /// </summary>
    public static (Spool<long> Times, int Passed)? Unwrap(Spool<long> times)
    {
        long days = 0,
            fewest = 0,
            most = 0;
        bool rises = true,
            falls = true;
        for (int i = 1; i < times.Count; i++)
        {
            int crossing = Crossing(times[i - 1], times[i]);
            long step = times[i] - times[i - 1] + crossing * Day;
            (rises, falls) = (rises && step >= -LongestStepBack, falls && step <= LongestStepBack);
            days += crossing;
            (fewest, most) = (Math.Min(fewest, days), Math.Max(most, days));
        }

        if (!(rises || falls) || most == fewest || most - fewest > 36500)
        {
            return null;
        }

        days = -fewest;
        long previous = times[0];
        var unwrapped = new Spool<long>();
        foreach (long time in times)
        {
            days += Crossing(previous, time);
            previous = time;
            unwrapped.Add(time + days * Day);
        }

        return (unwrapped, (int)(most - fewest));
    }

    private static int Crossing(long from, long to) =>
        from < Day && to < Day && Math.Abs(to - from) > Day - LongestGapOverMidnight ? Math.Sign(from - to) : 0;
}
