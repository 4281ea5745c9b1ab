namespace QueueSim.Studies.Rosters;

/// <summary>
/// A solver sees no difference between shifts of one cost, and may begin one hours before anybody is needed. This moves
/// such shifts into the open hours, one person at a time, wherever no interval is left short.
/// </summary>
internal static class OpenHours
{
    /// <param name="roster">The roster.</param>
    /// <param name="useful">The most servers that each interval has a use for; 0 if it is closed.</param>
    public static Roster MoveInto(Roster roster, IReadOnlyList<int> useful)
    {
        var table = roster.Table;
        int[] spare = [.. roster.People.Select((people, i) => Math.Max(0, people - table.PeopleFor(useful[i])))];
        int Closed(Placement placement) =>
            Enumerable
                .Range(0, table.Lengths[placement.Kind])
                .Count(offset => useful[table.At(placement.Start, offset)] == 0);
        void Count(RosterRow row, int change)
        {
            foreach (int interval in roster.AtWork(row))
            {
                spare[interval] += change;
            }
        }

        List<RosterRow> rows = [];
        foreach (var row in roster.Rows)
        {
            int closed = Closed(row.Placement),
                left = row.Count;
            var better = table
                .Placements.Where(other =>
                    closed > 0
                    && other.Kind == row.Placement.Kind
                    && table.LimitedDayOf(other.Start) == table.LimitedDayOf(row.Placement.Start)
                    && Closed(other) < closed
                )
                .OrderBy(Closed)
                .ToList();
            for (; left > 0; left--)
            {
                int[] relied = [.. roster.AtWork(row).Where(i => spare[i] == 0)];
                if (
                    better.Select(other => Covering(roster, other, relied)).FirstOrDefault(each => each is not null)
                    is not { } moved
                )
                {
                    break;
                }

                Count(row, -1);
                Count(moved, 1);
                rows.Add(moved);
            }

            rows.Add(row with { Count = left });
        }

        var alike = rows.GroupBy(row =>
            (row.Placement, Breaks: string.Join(',', row.Breaks.Select(slot => slot.First)))
        );
        return new(table, alike.Select(same => same.First() with { Count = same.Sum(row => row.Count) }))
        {
            LowerBound = roster.LowerBound,
        };
    }

    /// <summary>One person who is at work in all of some intervals; null if this shift does not allow it.</summary>
    private static RosterRow? Covering(Roster roster, Placement placement, int[] intervals)
    {
        var table = roster.Table;
        bool IsClear(BreakSlot slot) =>
            !Enumerable
                .Range(slot.First, slot.End - slot.First)
                .Any(offset => intervals.Contains(table.At(placement.Start, offset)));
        List<BreakSlot> breaks = [];
        foreach (var slots in table.Slots[placement.Kind])
        {
            int index = Array.FindIndex(slots, slot => slot.First >= breaks.LastOrDefault().End && IsClear(slot));
            if (index < 0)
            {
                return null;
            }

            breaks.Add(slots[index]);
        }

        var row = new RosterRow(placement, breaks, 1);
        return intervals.Except(roster.AtWork(row)).Any() ? null : row;
    }
}
