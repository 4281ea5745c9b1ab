using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Rosters;

/// <summary>A horizon or a period in equal intervals.</summary>
/// <param name="Count">How many.</param>
/// <param name="Length">The length of each.</param>
/// <param name="Wraps">Whether the first follows the last.</param>
/// <param name="Clock">Names the times.</param>
internal sealed record RosterGrid(int Count, double Length, bool Wraps, WallClock Clock)
{
    public double Span => Count * Length;

    public string NameOf(int interval) =>
        $"the interval from {Clock.At(interval * Length)} to {Clock.TimeOfDay((interval + 1) * Length)}";
}

/// <summary>A kind of shift, by its index, that starts in an interval.</summary>
internal readonly record struct Placement(int Kind, int Start);

/// <summary>When a break may begin, and the intervals that it touches, both from its shift's start.</summary>
internal readonly record struct BreakSlot(double Offset, int First, int End);

/// <summary>
/// Every way to place the shifts on a grid. Someone counts in an interval only if at work for the whole of it.
/// </summary>
internal sealed class ShiftTable
{
    // Of an interval: times that are closer are the same.
    private const double Rounding = 1e-7;

    // Shrinkage is taken to six digits, so that counts are whole-number arithmetic.
    private const long Million = 1_000_000;

    // The pairs of a start and a break's slot, past which a solver's model would take minutes to build and simplify.
    private const int MostChoices = 300_000;

    private readonly long kept;
    private readonly bool[] isOpen;

    /// <summary>The price is that of a server for a unit of time; 0 if there is none.</summary>
    /// <exception cref="InputException">
    /// The breaks cannot be placed on the grid, or there are too many choices.
    /// </exception>
    public ShiftTable(RosterRules rules, RosterGrid grid, double price)
    {
        (Kinds, Grid, Shrinkage) = (rules.Shifts, grid, rules.Shrinkage);
        kept = (long)Math.Round((1 - rules.Shrinkage) * Million);
        IsInHours = price == 0 && Kinds.All(kind => kind.Cost is null);
        Costs = [.. Kinds.Select(kind => kind.Cost ?? kind.Length * (price > 0 ? price : grid.Clock.HoursInUnit ?? 1))];
        Lengths = [.. Kinds.Select(kind => (int)Math.Min(kind.Length / grid.Length + Rounding, grid.Count + 1))];
        Placements =
        [
            .. from kind in Enumerable.Range(0, Kinds.Count)
            from start in Enumerable.Range(0, grid.Count)
            where Lengths[kind] > 0 && Kinds[kind].Most != 0 && MayStart(Kinds[kind], start)
            select new Placement(kind, start),
        ];
        bool IsUsed(int kind) => Placements.Any(placement => placement.Kind == kind);
        Slots = [.. Kinds.Select((_, kind) => IsUsed(kind) ? SlotsOf(kind) : [])];
        if (
            Placements.Sum(placement => 1L + Slots[placement.Kind].Sum(slots => slots.Length))
            is > MostChoices
                and var choices
        )
        {
            throw new InputException(
                $"The shifts and their breaks can be placed in {Spelling.Show(choices)} ways, and the limit is "
                    + $"{Spelling.Show(MostChoices)}. Give a longer --interval, or fewer kinds of shift.",
                "roster.shifts"
            );
        }

        isOpen = new bool[grid.Count];
        foreach (var (kind, start) in Placements)
        {
            for (int offset = 0; offset < Lengths[kind]; offset++)
            {
                isOpen[At(start, offset)] |= Slots[kind]
                    .All(slots => slots.Any(slot => offset < slot.First || offset >= slot.End));
            }
        }

        Warnings = [.. Kinds.Select((kind, index) => WarningOn(kind, index, IsUsed(index), price)).OfType<Warning>()];
    }

    public RosterGrid Grid { get; }

    public IReadOnlyList<ShiftKind> Kinds { get; }

    public double Shrinkage { get; }

    /// <summary>By kind, as are the lengths and the slots.</summary>
    public double[] Costs { get; }

    /// <summary>Whether the costs are hours, for want of any price.</summary>
    public bool IsInHours { get; }

    /// <summary>In whole intervals.</summary>
    public int[] Lengths { get; }

    /// <summary>For each break, its slots in order.</summary>
    public BreakSlot[][][] Slots { get; }

    public Placement[] Placements { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The interval that lies so many after a start.</summary>
    public int At(int start, int offset) => (start + offset) % Grid.Count;

    /// <summary>Whether anyone can be at work in an interval.</summary>
    public bool IsOpen(int interval) => isOpen[interval];

    /// <summary>
    /// The calendar day, from 0. A horizon of up to 24 hours is one day, though it go through midnight.
    /// </summary>
    public int DayOf(int interval) => Grid.Clock.Days == 1 ? 0 : (int)Grid.Clock.DaysAt(interval * Grid.Length);

    /// <summary>The same for limits. A period that begins at 07:00 ends with the night of its first day.</summary>
    public int LimitedDayOf(int interval) => Grid.Wraps ? DayOf(interval) % Grid.Clock.Days : DayOf(interval);

    public int ServersOf(int people) => (int)(people * kept / Million);

    public int PeopleFor(int servers) => (int)((servers * Million + kept - 1) / kept);

    /// <summary>The refusal of a need in an interval that is not open.</summary>
    public InputException Uncovered(int interval, string need) =>
        new(
            $"No shift can cover {Grid.NameOf(interval)}, {need}. Shifts must fit within the "
                + $"{(Grid.Wraps ? "period" : "horizon")}: add a shorter one, or widen `earliest`, `latest` or a "
                + "break's range."
                + (
                    Kinds
                        .Where(
                            (kind, index) =>
                                kind.Length / Grid.Length > Lengths[index] + Rounding && Lengths[index] <= Grid.Count
                        )
                        .Any()
                        ? " Only whole intervals of a shift count, so an --interval that divides its length may help."
                        : ""
                ),
            "roster.shifts"
        );

    private bool MayStart(ShiftKind kind, int start)
    {
        double slack = Rounding * Grid.Length,
            day = Grid.Clock.Day,
            time = start * Grid.Length;
        bool isDaily = kind.Earliest < day && (kind.Latest <= day || double.IsInfinity(kind.Latest));
        double phase = isDaily ? (time + slack) % day - slack : time;
        bool isLate = phase >= kind.Earliest - slack,
            isEarly = phase <= kind.Latest + slack;
        return (Grid.Wraps ? 0 : time) + kind.Length <= Grid.Span + slack
            && (kind.Earliest <= kind.Latest ? isLate && isEarly : isLate || isEarly);
    }

    private BreakSlot[][] SlotsOf(int index)
    {
        var (kind, step) = (Kinds[index], Grid.Length);
        BreakSlot SlotAt(double offset, ShiftBreak each) =>
            new(offset, (int)(offset / step + Rounding), (int)Math.Ceiling((offset + each.Length) / step - Rounding));
        List<BreakSlot[]> all = [];
        foreach (var each in kind.Breaks)
        {
            int first = (int)Math.Ceiling(each.From / step - Rounding),
                last = (int)Math.Floor(Math.Min(each.To, kind.Length - each.Length) / step + Rounding),
                free = all.Count > 0 ? all[^1][0].End : 0;
            var offsets = first > last ? [each.From] : Enumerable.Range(first, last - first + 1).Select(n => n * step);
            all.Add([.. offsets.Select(offset => SlotAt(offset, each)).Where(slot => slot.First >= free)]);
            if (all[^1].Length == 0)
            {
                throw new InputException(
                    $"Two breaks of \"{kind.Name}\" would fall in one interval. Give a shorter --interval.",
                    $"roster.shifts.{index}.breaks"
                );
            }
        }

        for (int each = all.Count - 2; each >= 0; each--)
        {
            all[each] = [.. all[each].Where(slot => slot.End <= all[each + 1][^1].First)];
        }

        return [.. all];
    }

    private Warning? WarningOn(ShiftKind kind, int index, bool isUsed, double price)
    {
        bool IsWhole(double time) => Math.Abs(time / Grid.Length - Math.Round(time / Grid.Length)) <= Rounding;
        return !isUsed
            ? kind.Most == 0
                ? null
                : new("unused-shift", $"The shift \"{kind.Name}\" fits nowhere, so none is rostered.")
            : kind.Cost is null && price == 0 && !IsInHours
                ? new(
                    "shift-cost",
                    $"The shift \"{kind.Name}\" has no cost, so its length in hours is set against the others' costs."
                )
                : !IsWhole(kind.Length)
                || !kind.Breaks.All(each => IsWhole(each.Length))
                || !Slots[index].All(slots => IsWhole(slots[0].Offset))
                    ? new(
                        "part-interval",
                        $"The shift \"{kind.Name}\" or a break of it ends within an interval, and then counts as "
                            + "absent for "
                            + "all of that interval. A shorter --interval may give a cheaper roster."
                    )
                    : null;
    }
}
