using QueueSim.Scenarios;

namespace QueueSim.Studies.Plotting;

/// <summary>Steps that people find round, for bins, windows and ticks.</summary>
internal static class RoundSteps
{
    private const double Day = 86400;
    private static readonly double[] ClockSteps =
    [
        1,
        2,
        5,
        10,
        15,
        30,
        60,
        120,
        300,
        600,
        900,
        1800,
        3600,
        7200,
        10800,
        14400,
        21600,
        43200,
        Day,
    ];

    /// <summary>The least of 1, 2 and 5 times a power of ten that is no less than a step.</summary>
    public static double AtLeast(double step)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return power
            * (
                step <= power ? 1
                : step <= 2 * power ? 2
                : step <= 5 * power ? 5
                : 10
            );
    }

    /// <summary>The same for a time on the clock, such as a quarter of an hour.</summary>
    public static double OnTheClock(double step, string timeUnit)
    {
        double unit = Units.SecondsIn(timeUnit),
            seconds = step * unit;
        return (
                seconds > Day ? Day * AtLeast(seconds / Day)
                : seconds < 1 ? AtLeast(seconds)
                : ClockSteps.First(round => round >= seconds)
            ) / unit;
    }
}
