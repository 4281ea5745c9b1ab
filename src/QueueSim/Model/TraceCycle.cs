namespace QueueSim.Model;

/// <summary>The circle round which the copies of a trace are shifted, to give it more volume.</summary>
/// <param name="First">Where it begins: at the first arrival.</param>
/// <param name="Length">Its length.</param>
/// <param name="Steps">The days or weeks that it is made of; 0 if a copy may be shifted by any time.</param>
internal sealed record TraceCycle(double First, double Length, int Steps)
{
    /// <summary>A path holds all its arrivals in memory.</summary>
    public const int MostArrivals = 20_000_000;

    private const int Week = 7;

    // A trace of more than a day has several if it has a night, or runs well into the second.
    private const double ShortestNight = 4.0 / 24;
    private const double DaysWithNoNight = 1.5;

    // A working week of five days ends two days short of its seventh.
    private const int WorkingDays = 5;

    public static TraceCycle Of(TraceArrivals trace)
    {
        var times = trace.Times;
        double span = times[^1] - times[0],
            day = trace.Day ?? double.PositiveInfinity;
        double longestGap = span > day ? times.Zip(times.Skip(1), (from, to) => to - from).Max() / day : 0;
        if (!(span > DaysWithNoNight * day || longestGap >= ShortestNight) || span / day >= int.MaxValue)
        {
            return new(times[0], span, 0);
        }

        // Whole weeks keep Saturdays on Saturdays, if there are enough of them for each copy to have its own.
        int days = (int)(span / day) + 1,
            weeks = (days + Week - 1) / Week;
        bool isOfWeeks = days % Week == 0 || (days % Week >= WorkingDays && longestGap > 1);
        return isOfWeeks && weeks >= trace.Copies
            ? new(times[0], weeks * Week * day, weeks)
            : new(times[0], days * day, days);
    }
}
