namespace QueueSim.Model;

/// <summary>The units in which a scenario may count time.</summary>
internal static class TimeUnits
{
    /// <summary>The length of a unit, by its short name; null if there is no such unit.</summary>
    public static double? Milliseconds(string? unit) => unit switch
    {
        "ms" => 1,
        "s" => 1_000,
        "min" => 60_000,
        "h" => 3_600_000,
        "d" => 86_400_000,
        _ => null,
    };
}
