using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// What shifts and rate functions have in common: rising times, a value for each, and perhaps a period.
/// </summary>
internal static class Schedule
{
    public static Shape Times { get; } =
        Quantities
            .Instant.List<double>()
            .Then<double[]>(
                (times, at) =>
                {
                    int fall = Enumerable.Range(1, times.Length - 1).FirstOrDefault(i => times[i] <= times[i - 1]);
                    return times[0] != 0
                            ? at.Item(0)
                                .Refuse(
                                    $"the first time must be {Origin(at)}, not {at.Node.Items[0]}; "
                                        + "add an entry for the time before "
                                        + $"it{(at.Reading.Start is null ? "" : ", or set `start` to it")}."
                                )
                        : fall > 0
                            ? at.Item(fall)
                                .Refuse(
                                    $"times must rise, but {at.Node.Items[fall]} follows "
                                        + $"{at.Node.Items[fall - 1]}; put them in order."
                                )
                        : times;
                }
            );

    /// <summary>Checks the values and the period against the times.</summary>
    public static bool Fits(Fields schedule, string values, int count, bool mayEndAtPeriod = false)
    {
        double[] times = schedule.Numbers("times");
        double period = schedule.Optional<double>("period") ?? double.PositiveInfinity;
        bool isInPeriod = times[^1] < period || (mayEndAtPeriod && times[^1] == period);
        if (!isInPeriod)
        {
            schedule.Refuse(
                "period",
                $"the period must be longer than the last of the `times`, {Spelling.Show(times[^1])}; "
                    + "lengthen it, or remove that time."
            );
        }

        return Lists.Match(schedule, values, count, "times") && isInPeriod;
    }

    private static string Origin(Place at) =>
        at.Reading.Start is { } start ? FormattableString.Invariant($"0 or the start, {start.Time:HH:mm:ss}") : "0";
}
