using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Scenarios.Writing;

namespace QueueSim.Studies.Fitting;

/// <summary>The service times of one class: one law, or one for each stretch of the day in which they differ.</summary>
internal sealed class ServiceFit
{
    // A stretch needs enough values for a law of its own, and the scenario lists those that it resamples.
    private const int FewestInAStretch = 50;
    private const int MostValuesWritten = 500;

    // A smaller difference between two means is lost in a staffing plan's rounding.
    private const double LeastDifference = 0.1;

    private const int Hours = 24;

    private readonly LogData log;

    /// <param name="log">The log.</param>
    /// <param name="values">The class's service times.</param>
    /// <param name="times">When their customers came; null if that is not known, or is not to count.</param>
    /// <param name="source">Where a scenario finds the values.</param>
    public ServiceFit(LogData log, double[] values, double[]? times, ColumnSource? source)
    {
        (this.log, Count) = (log, values.Length);
        Choice = new LawChoice(values, log.Second, source);
        (Law, Json) = (new Law(Choice.Distribution), Recorded(Choice.Json, Count));
        int[] hours = times is null ? [] : Array.ConvertAll(times, log.HourOf);
        int[] firsts = Split(
            hours.Zip(values, (hour, value) => (hour, 1.0, value)),
            Math.Pow(Choice.Sample.Sd / Choice.Sample.Mean, 2)
        );
        Stretches =
        [
            .. firsts.Select(first =>
            {
                double[] own = [.. values.Where((_, i) => StretchOf(firsts, hours[i]) == first)];
                var choice = new LawChoice(own, log.Second, mostWritten: MostValuesWritten);
                return new Stretch(first, choice.Sample.Mean, Recorded(choice.Json, own.Length));
            }),
        ];
    }

    /// <summary>A report gives only means, so the laws are taken to be exponential.</summary>
    public ServiceFit(LogData log, IntervalCounts report, bool mayVary)
    {
        var rows = report
            .Starts.Select(
                (start, row) => (Hour: log.HourOf(start), Count: report.Counts[row], Mean: report.Means![row])
            )
            .Where(row => row.Count > 0)
            .ToList();
        Stretch Of(int first, List<(int Hour, double Count, double Mean)> own)
        {
            double count = own.Sum(row => row.Count),
                mean = Rounding.Tidy(own.Sum(row => row.Count * row.Mean) / count);
            return new(first, mean, Recorded(new() { ["type"] = "exponential", ["mean"] = mean }, (long)count));
        }

        int[] firsts = Split(mayVary ? rows.Select(row => (row.Hour, row.Count, row.Count * row.Mean)) : [], 1);
        var all = Of(0, rows);
        (this.log, Count, Law, Json) = (log, report.Total, new Law(new ExponentialDistribution(all.Mean)), all.Json);
        Stretches = [.. firsts.Select(first => Of(first, rows.FindAll(row => StretchOf(firsts, row.Hour) == first)))];
    }

    /// <summary>The law of all the values together; null for a report.</summary>
    public LawChoice? Choice { get; }

    public Law Law { get; }

    public long Count { get; }

    /// <summary>By the clock; empty if one law does for the whole day.</summary>
    public IReadOnlyList<Stretch> Stretches { get; }

    private JsonObject Json { get; }

    /// <summary>A law, with the number of values behind it.</summary>
    public static JsonObject Recorded(JsonObject law, long count)
    {
        var copy = law.DeepClone().AsObject();
        copy["fittedTo"] = count;
        return copy;
    }

    public double MeanAt(double time) => Stretches.Count == 0 ? Law.Distribution.Mean : At(log.HourOf(time)).Mean;

    /// <summary>For a scenario whose time 0 is a given time of the log.</summary>
    public JsonObject ToJson(double origin)
    {
        if (Stretches.Count == 0)
        {
            return Json.DeepClone().AsObject();
        }

        double Since(Stretch stretch) =>
            Rounding.Tidy(
                ((log.Midnight + stretch.Hour * log.Hour - origin) % log.Day + log.Day) % log.Day + log.Day,
                10
            );
        double day = Rounding.Tidy(log.Day, 10);
        var changes = Stretches
            .Select(stretch => (Time: Rounding.Tidy(Since(stretch) % day, 8), Stretch: stretch))
            .Where(change => change.Time > 0)
            .OrderBy(change => change.Time)
            .Prepend((Time: 0, Stretch: At(log.HourOf(origin))))
            .ToList();
        return new()
        {
            ["byTime"] = new JsonObject
            {
                ["times"] = ScenarioWriter.List(changes.Select(change => change.Time)),
                ["values"] = new JsonArray([.. changes.Select(change => change.Stretch.Json.DeepClone())]),
                ["period"] = day,
            },
        };
    }

    private static int StretchOf(int[] firsts, int hour) => firsts.LastOrDefault(first => first <= hour, firsts[^1]);

    /// <summary>
    /// The first hours of the stretches whose means differ. Neighbouring hours are joined, the most alike first, until
    /// all the rest differ by more than chance, and by enough to matter.
    /// </summary>
    private static int[] Split(IEnumerable<(int Hour, double Count, double Sum)> values, double scv)
    {
        var parts = values
            .AggregateBy(
                each => each.Hour,
                (Count: 0.0, Sum: 0.0),
                (sum, each) => (sum.Count + each.Count, sum.Sum + each.Sum)
            )
            .OrderBy(hour => hour.Key)
            .Select(hour => (First: hour.Key, hour.Value.Count, hour.Value.Sum))
            .ToList();
        while (parts.Count > 1)
        {
            var (index, statistic) = Enumerable
                .Range(0, parts.Count - 1)
                .Select(i => (Index: i, Statistic: Difference(parts[i], parts[i + 1], scv)))
                .MinBy(pair => pair.Statistic);

            // The joining has picked these stretches from about Hours² / 2.
            if (Significance.ChiSquared(statistic, 1) < Significance.Level / (Hours * Hours / 2))
            {
                return [.. parts.Select(part => part.First)];
            }

            var (left, right) = (parts[index], parts[index + 1]);
            parts[index] = (left.First, left.Count + right.Count, left.Sum + right.Sum);
            parts.RemoveAt(index + 1);
        }

        return [];
    }

    // The deviance of a gamma model, which a few long values sway less than they do a t statistic. It is made small,
    // but keeps its order, for a pair that is to be joined in any case.
    private static double Difference((int, double Count, double Sum) a, (int, double Count, double Sum) b, double scv)
    {
        double first = a.Sum / a.Count,
            second = b.Sum / b.Count,
            both = (a.Sum + b.Sum) / (a.Count + b.Count);
        double deviance = 2 * (a.Count * Math.Log(both / first) + b.Count * Math.Log(both / second)) / scv;
        return !double.IsFinite(deviance) ? 0
            : Math.Min(a.Count, b.Count) < FewestInAStretch || Math.Abs(first - second) < LeastDifference * both
                ? Math.Max(0, deviance / (1 + deviance))
            : deviance;
    }

    private Stretch At(int hour) => Stretches.LastOrDefault(each => each.Hour <= hour) ?? Stretches[^1];

    /// <summary>A law that holds from an hour of the clock until the next one's.</summary>
    internal sealed record Stretch(int Hour, double Mean, JsonObject Json);
}
