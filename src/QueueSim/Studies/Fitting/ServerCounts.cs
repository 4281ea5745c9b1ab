using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Scenarios.Writing;

namespace QueueSim.Studies.Fitting;

/// <summary>The mean number of servers at work in each quarter of an hour of a log.</summary>
internal sealed class ServerCounts
{
    private const double SlotSeconds = 900;

    // A scenario lists every change, and has room for about this many.
    private const int MostSlots = 200_000;

    // Where so much of the time has one count, the rest is the doubt about who was there at the day's ends.
    private const double ShareOfAFixedCount = 0.85;

    // Whoever is in line at the close is still served, within an hour.
    private const int SlotsToDrain = 4;

    private readonly double first,
        slot;
    private readonly double[] means;

    // The slots in which somebody came who was served.
    private readonly bool[] isOpen;

    public ServerCounts(LogData log)
    {
        slot = SlotSeconds * log.Second;
        slot *= Math.Max(1, Math.Ceiling((log.Times[^1] - log.Times[0]) / slot / MostSlots));
        first = log.Midnight + Math.Floor((log.Times[0] - log.Midnight) / slot) * slot;
        (means, isOpen) = (new double[SlotOf(log.Times[^1]) + 1], new bool[SlotOf(log.Times[^1]) + 1]);
        (Begin, End) = (log.Times[0], log.Times[^1]);
        foreach (int customer in Enumerable.Range(0, log.Times.Length).Where(log.WasServed))
        {
            isOpen[SlotOf(log.Times[customer])] = true;
        }
    }

    private double Begin { get; }

    private double End { get; }

    /// <summary>
    /// With no agents' names: whenever somebody had to wait, all the servers were busy. Where nobody did, there were
    /// as many as in the last slot that shows it, or as were seen at once.
    /// </summary>
    public static ServerCounts FromWaits(LogData log)
    {
        var counts = new ServerCounts(log);
        Call[] calls = [.. Enumerable.Range(0, log.Times.Length).Where(log.WasServed).Select(i => Call.Of(log, i))];
        double[] starts = [.. calls.Select(call => call.Start).Order()],
            ends = [.. calls.Select(call => call.End).Order()];

        // A start and the end that made room for it may be a tick apart in either order.
        double slack = Rounding.TickOf([.. log.Services!.Take(Significance.MostValues).Order()], log.Second);
        slack = Math.Max(1.5 * slack, 1e-6 * log.Services!.Average());
        int Busy(Call call) =>
            Sorted.CountUpTo(starts, call.Start + slack) - Sorted.CountUpTo(ends, call.Start + slack);
        var bySlot = calls.ToLookup(call => counts.SlotOf(call.Start));
        int?[] shown =
        [
            .. counts.means.Select(
                (_, slot) =>
                    bySlot[slot].Where(call => call.HasWaited).Select(Busy).Order().ToList() is [_, ..] busy
                        ? busy[busy.Count / 2]
                        : (int?)null
            ),
        ];
        int last = shown.FirstOrDefault(count => count is not null) ?? calls.Max(Busy);
        for (int slot = 0; slot < shown.Length; slot++)
        {
            last = shown[slot] ?? bySlot[slot].Select(Busy).Append(last).Max();
            counts.means[slot] = last;
        }

        return counts;
    }

    /// <summary>Adds one server's time at work.</summary>
    public void Add(double from, double to)
    {
        for (int i = Math.Max(0, SlotOf(from)); i <= Math.Min(means.Length - 1, SlotOf(to)); i++)
        {
            // The log's first and last slots are seen only in part.
            double begins = Math.Max(Begin, first + i * slot),
                ends = Math.Min(End, first + (i + 1) * slot);
            means[i] += ends > begins ? Math.Max(0, Math.Min(to, ends) - Math.Max(from, begins)) / (ends - begins) : 0;
        }
    }

    /// <summary>The shifts as they were, in the log's time.</summary>
    public Servers Actual() => Fixed() ?? Shifts(0, null, i => (means[i], Drains(i)), means.Length);

    /// <summary>The shifts of the usual day or week, from the calendar's origin.</summary>
    public Servers Usual(LogCalendar calendar, double? period)
    {
        if (Fixed() is { } count)
        {
            return count;
        }

        int length = period is null ? means.Length : (int)Math.Round(period.Value / slot),
            offset = SlotOf(calendar.Origin);
        var openDays = calendar.Cells.Select(cell => cell.Day).ToHashSet();
        var seen = Enumerable
            .Range(0, means.Length)
            .Where(i => period is null || openDays.Contains((int)Math.Floor((i - offset + 0.5) * slot / calendar.Day)))
            .ToLookup(i => ((i - offset) % length + length) % length);
        return Shifts(
            calendar.Origin,
            period,
            i =>
                (seen[i - offset].Select(each => means[each]).DefaultIfEmpty().Average(), seen[i - offset].Any(Drains)),
            offset + (period is null ? means.Length - offset : length)
        );
    }

    public static JsonNode ToJson(Servers servers) =>
        servers.IsFixed
            ? servers.Counts[0]
            : new JsonObject
            {
                ["times"] = ScenarioWriter.List(servers.Times),
                ["counts"] = ScenarioWriter.List(servers.Counts.Select(count => (double)count)),
                ["period"] = servers.Period,
            };

    private static int Rounded(double mean) => (int)Math.Round(mean, MidpointRounding.AwayFromZero);

    private int SlotOf(double time) =>
        (int)Math.Clamp(Math.Floor((time - first) / slot + 1e-9), int.MinValue, int.MaxValue);

    private bool Drains(int i) => isOpen.AsSpan(Math.Max(0, i - SlotsToDrain)..(i + 1)).Contains(true);

    private Servers? Fixed()
    {
        int[] counts = [.. means.Where((_, i) => isOpen[i]).Select(Rounded)];
        var (usual, slots) = counts.CountBy(count => count).MaxBy(each => each.Value);
        return slots >= ShareOfAFixedCount * counts.Length && usual >= counts.Max()
            ? Servers.Fixed(Math.Max(1, usual))
            : null;
    }

    private Servers Shifts(double origin, double? period, Func<int, (double Mean, bool IsNeeded)> at, int end)
    {
        List<double> times = [];
        List<int> counts = [];
        for (int i = origin == 0 && period is null ? Math.Max(0, SlotOf(0)) : SlotOf(origin); i < end; i++)
        {
            var (mean, isNeeded) = at(i);
            int count = Math.Max(Rounded(mean), isNeeded || (period is null && i == end - 1) ? 1 : 0);
            if (counts.Count == 0 || count != counts[^1])
            {
                times.Add(counts.Count == 0 ? 0 : Rounding.Tidy(first + i * slot - origin, 12));
                counts.Add(count);
            }
        }

        return new(times, counts)
        {
            Period = counts.Count > 1 && period is { } length ? Rounding.Tidy(length, 10) : null,
        };
    }
}
