using QueueSim.Numerics.Distributions;

namespace QueueSim.Studies.Fitting;

/// <summary>The rate of arrivals in steps of one width, the same on every day or on every day of the week.</summary>
internal sealed class RatePattern
{
    private const int Week = 7;

    private static readonly int[] Widths = [1, 2, 4, 8, 12, 16, 24, 48];

    private readonly LogCalendar calendar;
    private readonly int slots;
    private readonly Dictionary<(int Weekday, int Step), (double Count, double Length)> steps;

    private RatePattern(LogCalendar calendar, int slots, bool isWeekly, Func<Cell, int>? count = null)
    {
        (this.calendar, this.slots, IsWeekly) = (calendar, slots, isWeekly);
        steps = calendar
            .Cells.AggregateBy(StepOf, (Count: 0.0, Length: 0.0), (sum, cell) =>
                (sum.Count + (count?.Invoke(cell) ?? cell.Count), sum.Length + cell.Length)
            )
            .ToDictionary();
    }

    public bool IsWeekly { get; }

    /// <summary>Whether the rate changes within a day.</summary>
    public bool HasSteps => slots < int.MaxValue;

    public double Width => slots * calendar.Slot;

    public int Parameters => steps.Count;

    /// <summary>
    /// Customers in a unit of time, in the busiest step. A sliver at the log's end is too short to tell.
    /// </summary>
    public double Peak =>
        steps
            .Values.Where(step => step.Length >= 0.2 * steps.Values.Average(other => other.Length))
            .Max(step => step.Count / step.Length);

    public double? Period => !calendar.HasDays ? null : calendar.Day * (IsWeekly ? Week : 1);

    private double LogLikelihood =>
        steps.Values.Sum(step => step.Count > 0 ? step.Count * Math.Log(step.Count / step.Length) : 0);

    /// <summary>Chooses the width by AIC, and keeps a pattern only if it is significant.</summary>
    /// <param name="calendar">The log's cells.</param>
    /// <param name="dispersion">The variance of a count over its mean, which batches raise above 1.</param>
    /// <param name="widthIsGiven">Whether the steps are to be the calendar's slots.</param>
    public static RatePattern Find(LogCalendar calendar, double dispersion, bool widthIsGiven)
    {
        RatePattern Best(bool isWeekly)
        {
            var flat = new RatePattern(calendar, int.MaxValue, isWeekly);
            var best = Widths
                .Take(widthIsGiven ? 1 : Widths.Length)
                .Select(slots => new RatePattern(calendar, slots, isWeekly))
                .MaxBy(pattern => pattern.LogLikelihood / dispersion - pattern.Parameters)!;
            double chance = Significance.ChiSquared(
                2 * (best.LogLikelihood - flat.LogLikelihood) / dispersion,
                best.Parameters - flat.Parameters
            );
            return widthIsGiven || chance < Significance.Level / Widths.Length ? best : flat;
        }

        var daily = Best(isWeekly: false);
        return daily.WeekdaysDiffer() ? Best(isWeekly: true) : daily;
    }

    /// <summary>
    /// The pattern of some of the customers, on the same steps; null if it may be a fixed share of this one.
    /// </summary>
    public RatePattern? OfPart(Func<Cell, int> count)
    {
        var part = new RatePattern(calendar, slots, IsWeekly, count);
        double share = part.steps.Values.Sum(step => step.Count) / steps.Values.Sum(step => step.Count);
        var counts = steps
            .Where(step => step.Value.Count > 0)
            .Select(step => (Seen: part.steps[step.Key].Count, Expected: share * step.Value.Count))
            .ToList();

        // Small counts make Pearson's statistic vary more than a chi-squared, which is rescaled to match.
        double scale = 1 + counts.Average(step => 1 / step.Expected) / 2,
            statistic = counts.Sum(step => Math.Pow(step.Seen - step.Expected, 2) / (step.Expected * (1 - share)));
        return Significance.ChiSquared(statistic / scale, (counts.Count - 1) / scale) < Significance.Level
            ? part
            : null;
    }

    public (int Weekday, int Step) StepOf(Cell cell) => (IsWeekly ? cell.Day % Week : 0, cell.Slot / slots);

    /// <summary>The customers that an average day brings in a cell.</summary>
    public double Expected(Cell cell) => steps[StepOf(cell)].Count / steps[StepOf(cell)].Length * cell.Length;

    /// <summary>Each day's arrivals, and as many as the pattern expects.</summary>
    public IReadOnlyList<(int Day, double Count, double Expected)> Days() =>
        [
            .. calendar
                .Cells.GroupBy(cell => cell.Day)
                .Select(day => (day.Key, (double)day.Sum(cell => cell.Count), day.Sum(Expected)))
                .Where(day => day.Item3 > 0),
        ];

    /// <summary>
    /// The times from the opening at which the rate of customers changes, and its values. It is 0 while closed.
    /// </summary>
    public IReadOnlyList<(double Time, double Rate)> Changes()
    {
        List<(double Time, double Rate)> changes = [];
        int[] ofDay = [.. steps.Keys.Select(key => key.Step).Distinct().Order()];
        for (int weekday = 0; weekday < (IsWeekly ? Week : 1); weekday++)
        {
            foreach (int step in ofDay)
            {
                Add(
                    weekday * calendar.Day + (step == ofDay[0] ? 0 : calendar.TimeOf(step * slots)),
                    steps.TryGetValue((weekday, step), out var seen) ? seen.Count / seen.Length : 0
                );
            }

            if (calendar.ClosesAtNight)
            {
                Add(weekday * calendar.Day + calendar.Open, 0);
            }
        }

        return changes;

        void Add(double time, double rate)
        {
            if (changes.Count == 0 || rate != changes[^1].Rate)
            {
                changes.Add((time, rate));
            }
        }
    }

    // An analysis of variance on how busy each day was, so that variation between days is not taken for a weekly
    // pattern.
    private bool WeekdaysDiffer()
    {
        var all = Days();
        double usual = all.Max(day => day.Expected);
        var days = all.Where(day => day.Expected > usual / 2)
            .ToLookup(day => day.Day % Week, day => day.Count / day.Expected);
        int between = days.Count - 1,
            within = days.Sum(weekday => weekday.Count() - 1);
        if (between < 1 || within < 4)
        {
            return false;
        }

        double mean = days.SelectMany(weekday => weekday).Average();
        double explained = days.Sum(weekday => weekday.Count() * Math.Pow(weekday.Average() - mean, 2)) / between;
        double left = days.Sum(weekday => weekday.Sum(ratio => Math.Pow(ratio - weekday.Average(), 2))) / within;
        return explained > 1e-12
            && (left == 0 || new FisherFDistribution(between, within).Survival(explained / left) < Significance.Level);
    }
}
