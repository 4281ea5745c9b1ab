using QueueSim.Model;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Studies.Fitting;

/// <summary>A stretch of one day in which the log was kept, and the arrivals in it.</summary>
/// <param name="Day">From 0.</param>
/// <param name="Slot">Its place in the day's grid, whose slot 0 begins at midnight.</param>
/// <param name="From">Its beginning, in the log's time.</param>
/// <param name="To">Its end.</param>
/// <param name="First">The index of its first arrival.</param>
/// <param name="Count">Its arrivals.</param>
internal readonly record struct Cell(int Day, int Slot, double From, double To, int First, int Count)
{
    public double Length => To - From;

    /// <summary>Joins runs of cells that have the same key.</summary>
    public static IEnumerable<Cell> Join<TKey>(IEnumerable<Cell> cells, Func<Cell, TKey> key) =>
        cells.GroupBy(key).Select(run => run.First() with { To = run.Last().To, Count = run.Sum(cell => cell.Count) });
}

/// <summary>When the log was kept: its days, their opening hours, and a grid of slots that follows the clock.</summary>
internal sealed class LogCalendar
{
    // About eleven years. Beyond it the cells would be too many, and the times are probably not a clock's.
    private const int MostDays = 4000;

    // Every step is a number in the scenario, which people must be able to read.
    private const int MostSlots = 2000;

    // A quarter of an hour, the finest step that rotas use.
    private const double UsualSlotSeconds = 900;

    // With no night to show where days end, nearly two are needed before any hour has been seen twice.
    private const double LeastDaysWithNoNight = 1.9;

    // One stretch gets enough slots to show a pattern. One that is too long for the usual slot gets this many.
    private const int LeastSlots = 12;
    private const int SlotsOfALongStretch = 500;

    // The mean gap at each end of the log is that of its outermost arrivals. A lull of five such gaps comes by chance
    // about once in a hundred times, so a longer one means that the log was not yet, or no longer, being kept.
    private const int ArrivalsAtAnEnd = 10;
    private const double LongestLullInGaps = 5;

    // The search for the night goes by whole hours, and only a gap of two is sure to hold one.
    private const int HoursInDay = 24;
    private const double ShortestNightHours = 2;

    // Some gap that long would come by chance less than once in 20,000 logs.
    private const double LogChanceOfAFalseNight = -10;

    // With so many arrivals on the usual day, a day with none has a chance below 1 in 20,000, and was closed.
    private const int ArrivalsOfABusyDay = 10;

    // Shares of a slot and of a day by which a time that lies on a boundary may miss it through rounding.
    private const double SlotRounding = 1e-9;
    private const double DayRounding = 1e-12;

    // Round widths, in seconds, for a short log.
    private static readonly double[] ShortSlots = [UsualSlotSeconds, 300, 60, 10, 1];

    private readonly double[] times;
    private readonly ClockStart? clock;
    private readonly double second;

    /// <summary>The times must not all be equal. Without a clock, time 0 counts as midnight.</summary>
    public LogCalendar(double[] times, ClockStart? clock, double second, double? slot, IntervalCounts? report = null)
    {
        (this.times, this.clock, this.second) = (times, clock, second);
        double span = times[^1] - times[0],
            midnight = -(clock?.Time.ToTimeSpan().TotalSeconds ?? 0) * second;
        Slot = slot ?? UsualSlotSeconds * second;

        // A report's intervals need not begin on the hour.
        midnight += report is null ? 0 : Math.IEEERemainder(report.Starts[0] - midnight, Slot);
        var night = span > Day && span < MostDays * Day ? LongestNight(midnight) : null;
        HasDays = span < MostDays * Day && (night is not null || span > LeastDaysWithNoNight * Day);
        if (!HasDays && slot is null)
        {
            Slot =
                span > MostSlots * Slot
                    ? span / SlotsOfALongStretch
                    : ShortSlots
                        .Select(seconds => seconds * second)
                        .FirstOrDefault(width => LeastSlots * width <= span, span / LeastSlots);
        }

        if ((HasDays ? Day : span) / Slot > MostSlots)
        {
            throw new InputException(
                $"--interval makes more than the limit of {MostSlots:N0} steps. Give a longer one."
            );
        }

        double Floor(double time) => midnight + Math.Floor((time - midnight) / Slot + SlotRounding) * Slot;
        double Ceiling(double time) => midnight + Math.Ceiling((time - midnight) / Slot - SlotRounding) * Slot;

        // The log is taken to begin and end on the grid, unless many arrivals would have been seen in between.
        int few = Math.Min(ArrivalsAtAnEnd, times.Length - 1);
        double begin =
            times[0] - Floor(times[0]) <= LongestLullInGaps * (times[few] - times[0]) / few
                ? Floor(times[0])
                : times[0];
        double end =
            Ceiling(times[^1]) - times[^1] <= LongestLullInGaps * (times[^1] - times[^(few + 1)]) / few
                ? Ceiling(times[^1])
                : times[^1];
        (Origin, Open) =
            !HasDays ? (begin, end - begin)
            : night is var (closes, opens) ? (Floor(opens), Math.Min(Day, Ceiling(closes) + Day - Floor(opens)))
            : (midnight, Day);
        Origin += HasDays ? Math.Floor((times[0] - Origin) / Day + DayRounding) * Day : 0;
        double round = Slot >= second && Slot <= Day ? Day : Slot;
        GridStart = midnight + Math.Floor((Origin - midnight) / round + DayRounding) * round;
        Cells = Cut(begin, end).ConvertAll(cell => report is null ? cell : cell with { Count = report.CountIn(cell) });
    }

    public double Day => TimeSpan.SecondsPerDay * second;

    /// <summary>Whether the log has several days, to be laid over each other. Otherwise it is one stretch.</summary>
    public bool HasDays { get; }

    /// <summary>The first day's opening, in the log's time. It is the scenario's time 0.</summary>
    public double Origin { get; }

    /// <summary>The time from opening to closing.</summary>
    public double Open { get; }

    public bool ClosesAtNight => HasDays && Open < Day;

    /// <summary>The width of a slot.</summary>
    public double Slot { get; }

    /// <summary>In order of time, without the days that were closed.</summary>
    public IReadOnlyList<Cell> Cells { get; }

    /// <summary>The days with no arrivals at all, where that is no accident.</summary>
    public int ClosedDays { get; private set; }

    /// <summary>The clock at <see cref="Origin"/>, if the log has one.</summary>
    public ClockStart? Start
    {
        get
        {
            if (clock is null)
            {
                return null;
            }

            double seconds = Math.Round(clock.Time.ToTimeSpan().TotalSeconds + Origin / second, 3),
                days = Math.Floor(seconds / TimeSpan.SecondsPerDay);
            var time = new TimeOnly(
                (long)Math.Round((seconds - days * TimeSpan.SecondsPerDay) * 1000)
                    * TimeSpan.TicksPerMillisecond
                    % TimeSpan.TicksPerDay
            );
            return new ClockStart(
                time,
                clock.Date?.DayNumber + days is >= 0 and double day && day <= DateOnly.MaxValue.DayNumber
                    ? DateOnly.FromDayNumber((int)day)
                    : null
            );
        }
    }

    private double GridStart { get; }

    /// <summary>The time from the opening to the beginning of a slot; 0 for those that begin before it.</summary>
    public double TimeOf(int slot) => Math.Max(0, GridStart + slot * Slot - Origin);

    /// <summary>
    /// The longest stretch of the clock in which nobody ever came, as times of the first day, if chance cannot explain
    /// it.
    /// </summary>
    private (double Closes, double Opens)? LongestNight(double midnight)
    {
        var hours = new (double First, double Last)?[HoursInDay];
        foreach (double time in times)
        {
            double ofDay = time - midnight - Math.Floor((time - midnight) / Day + DayRounding) * Day;
            ref var hour = ref hours[Math.Clamp((int)(HoursInDay * ofDay / Day), 0, HoursInDay - 1)];
            hour = (Math.Min(hour?.First ?? ofDay, ofDay), Math.Max(hour?.Last ?? ofDay, ofDay));
        }

        (double First, double Last)[] busy = [.. hours.OfType<(double, double)>()];
        var (closes, opens) = busy.Select(
                (hour, i) => (Closes: hour.Last, Opens: i + 1 < busy.Length ? busy[i + 1].First : busy[0].First + Day)
            )
            .MaxBy(gap => gap.Opens - gap.Closes);
        double share = (opens - closes) / Day;
        return
            share >= ShortestNightHours / HoursInDay
            && share < 1
            && Math.Log(times.Length) + times.Length * Math.Log(1 - share) < LogChanceOfAFalseNight
            ? (midnight + closes, midnight + opens)
            : null;
    }

    private List<Cell> Cut(double begin, double end)
    {
        int days = HasDays ? (int)((times[^1] - Origin) / Day + DayRounding) + 1 : 1;
        int firstSlot = (int)((Origin - GridStart) / Slot + SlotRounding),
            endSlot = (int)Math.Ceiling((Origin + Open - GridStart) / Slot - SlotRounding);
        List<Cell> cells = [];
        for (int day = 0, first = 0; day < days; day++)
        {
            double opens = Origin + day * Day,
                closes = Math.Min(end, opens + Open);
            for (int slot = firstSlot; slot < endSlot; slot++)
            {
                double from = Math.Max(begin, opens + TimeOf(slot)),
                    to = Math.Min(closes, opens + TimeOf(slot + 1));
                if (to - from > SlotRounding * Slot)
                {
                    // One who is stamped with the closing time itself belongs to the day's last cell.
                    int next =
                        to < closes - SlotRounding * Slot ? Sorted.CountBelow(times, to - SlotRounding * Slot)
                        : day + 1 < days ? Sorted.CountBelow(times, opens + Day - SlotRounding * Slot)
                        : times.Length;
                    cells.Add(new Cell(day, slot, from, to, first, next - first));
                    first = next;
                }
            }
        }

        var kept = cells.Where(cell => cell.Count > 0).Select(cell => cell.Day).ToHashSet();
        if (times.Length < ArrivalsOfABusyDay * kept.Count)
        {
            return cells;
        }

        ClosedDays = cells[^1].Day + 1 - kept.Count;
        return cells.FindAll(cell => kept.Contains(cell.Day));
    }
}
