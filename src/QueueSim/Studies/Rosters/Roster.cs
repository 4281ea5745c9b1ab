namespace QueueSim.Studies.Rosters;

/// <summary>So many people who work the same shift, with the same breaks.</summary>
/// <param name="Placement">The shift and its start.</param>
/// <param name="Breaks">A slot for each of its breaks.</param>
/// <param name="Count">How many.</param>
internal sealed record RosterRow(Placement Placement, IReadOnlyList<BreakSlot> Breaks, int Count);

/// <summary>Who works when, and what follows from that.</summary>
internal sealed class Roster
{
    public Roster(ShiftTable table, IEnumerable<RosterRow> rows)
    {
        Table = table;
        Rows = [.. rows.Where(row => row.Count > 0).OrderBy(row => (row.Placement.Start, row.Placement.Kind))];
        People = new int[table.Grid.Count];
        foreach (var row in Rows)
        {
            foreach (int interval in AtWork(row))
            {
                People[interval] += row.Count;
            }
        }

        Servers = Array.ConvertAll(People, table.ServersOf);

        // Twelve digits drop what sums of prices such as 0.1 pick up.
        double cost = Rows.Sum(row => row.Count * table.Costs[row.Placement.Kind]);
        Cost = double.Parse(
            FormattableString.Invariant($"{cost:G12}"),
            System.Globalization.CultureInfo.InvariantCulture
        );
    }

    public ShiftTable Table { get; }

    /// <summary>In order of their starts.</summary>
    public IReadOnlyList<RosterRow> Rows { get; }

    /// <summary>Those at work and not on a break, in each interval.</summary>
    public int[] People { get; }

    /// <summary>The same after shrinkage.</summary>
    public int[] Servers { get; }

    public double Cost { get; }

    public int Shifts => Rows.Sum(row => row.Count);

    /// <summary>No roster that solves the same problem costs less.</summary>
    public double LowerBound { get; init; }

    public double StartOf(RosterRow row) => row.Placement.Start * Table.Grid.Length;

    public double EndOf(RosterRow row) => StartOf(row) + Table.Kinds[row.Placement.Kind].Length;

    /// <summary>When each break begins and ends. In a shift that wraps round, that may be past the period.</summary>
    public IEnumerable<(double From, double To)> BreaksOf(RosterRow row) =>
        row.Breaks.Zip(Table.Kinds[row.Placement.Kind].Breaks, (slot, each) =>
            (StartOf(row) + slot.Offset, StartOf(row) + slot.Offset + each.Length)
        );

    public IEnumerable<int> AtWork(RosterRow row) =>
        Enumerable
            .Range(0, Table.Lengths[row.Placement.Kind])
            .Where(offset => !row.Breaks.Any(slot => offset >= slot.First && offset < slot.End))
            .Select(offset => Table.At(row.Placement.Start, offset));

    /// <summary>With so many more, or fewer, in each of some rows.</summary>
    public Roster With(IReadOnlyCollection<RosterRow> changed, int change) =>
        new(Table, Rows.Select(row => changed.Contains(row) ? row with { Count = row.Count + change } : row));
}
