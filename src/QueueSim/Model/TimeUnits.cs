namespace QueueSim.Model;

/// <summary>The units in which a scenario may count time.</summary>
internal static class TimeUnits
{
    /// <summary>
    /// The length of a unit, by its short name; null if there is no such unit. Whole numbers keep conversions exact.
    /// </summary>
    public static double? Nanoseconds(string? unit) =>
        unit switch
        {
            "ns" => 1,
            "us" => 1e3,
            "ms" => 1e6,
            "s" => 1e9,
            "min" => 60e9,
            "h" => 3_600e9,
            "d" => 86_400e9,
            _ => null,
        };

    public static double? Milliseconds(string? unit) => Nanoseconds(unit) / 1e6;
}
