using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Rosters;

/// <summary>Reads the servers that each interval needs.</summary>
internal static class NeedsFile
{
    // A month of quarter-hours fits.
    public const int MostRows = 3000;

    private const double Rounding = 1e-6;

    private const string CureForEmpty = "Give its number, or 0 if nobody is needed.";

    /// <summary>Gives the rows' times too, for a scenario to be checked against.</summary>
    /// <exception cref="InputException">
    /// The file has no such column, or its rows are not those of the intervals.
    /// </exception>
    public static (int[] Needs, NeedsClock Times) Read(string path, double interval, string? pool)
    {
        InputException Refusal(string message) => new([new InputProblem(message) { File = path }]);
        var log = CsvLog.Open(path, new() { CureForEmpty = CureForEmpty });
        var layout = log.Find(ColumnOf(log, pool));
        double[] needs = [.. log.Numbers(layout, cure: CureForEmpty)];
        int bad = Array.FindIndex(needs, need => !double.IsInteger(need) || need is < 0 or > Limits.Servers);
        if (bad >= 0)
        {
            throw Refusal(
                $"Row {bad + 1} of the data needs {Spelling.Show(needs[bad])} servers. "
                    + $"Give a whole number from 0 to {Spelling.Show(Limits.Servers)}."
            );
        }

        List<(long Line, string[] Cells)> rows = [];
        using (var cursor = log.Cursor(layout))
        {
            while (cursor.MoveNext())
            {
                rows.Add((cursor.Line, [.. layout.Names.Select((_, index) => cursor[index].ToString())]));
            }
        }

        if (layout.Names.Length == 1)
        {
            RefuseBlankLines(log, [layout.LinesAbove, .. rows.Select(row => row.Line)]);
        }

        int[] kept = RowsOfIntervals(log, needs.Length, interval);
        return kept.Length is 0 or > MostRows
            ? throw Refusal(
                $"It has {Spelling.Show(kept.Length)} rows of needs. Give from 1 to {Spelling.Show(MostRows)}."
            )
            : (
                Array.ConvertAll(kept, row => (int)needs[row]),
                new(log.Source, layout.Names, Array.ConvertAll(kept, row => rows[row]))
            );
    }

    /// <summary>In the table that staff writes for several pools, the column servers is their total.</summary>
    private static string ColumnOf(CsvLog log, string? pool)
    {
        const string Total = "servers";
        if (pool is not null && log.HasColumn($"{Total}[{pool}]"))
        {
            return $"{Total}[{pool}]";
        }

        string[] pools =
        [
            .. from name in log.Find(Total).Names
            where name.StartsWith(Total + "[", StringComparison.OrdinalIgnoreCase) && name.EndsWith(']')
            select name[(Total.Length + 1)..^1],
        ];
        return pools.Length == 0 || (pools.Length == 1 && pool is null)
            ? Total
            : throw log.Source.Refusal(
                $"It has the needs of each pool. Name one with --pool: {Spelling.Choice(pools)}."
            );
    }

    /// <summary>A row that is missing or out of place would move every later need to another time.</summary>
    private static int[] RowsOfIntervals(CsvLog log, int count, double interval)
    {
        int[] rows = [.. Enumerable.Range(0, count)];
        if (Optional(log, "from") is not { } from || Optional(log, "to") is not { } to)
        {
            return rows;
        }

        // The table that staff writes is in the scenario's unit, and has a row for each interval and target. Another
        // may be in any unit, and begin again at midnight.
        bool isOfStaff = log.HasColumn("decided");
        rows = Array.FindAll(rows, row => !isOfStaff || row == 0 || from[row] != from[row - 1]);
        foreach (var (i, row) in rows.Index())
        {
            double expected =
                isOfStaff ? i * interval
                : row == 0 || from[row] == 0 ? from[row]
                : to[row - 1] + from[1] - to[0];
            if (Math.Abs(from[row] - expected) > Rounding * Math.Max(interval, Math.Abs(expected)))
            {
                throw log.BadRow(
                    log.Find("from"),
                    row,
                    $"should be {Spelling.Show(expected)}. Give a row for every interval, in order"
                        + (isOfStaff ? ", and the same --interval as to staff." : ", with 0 where nobody is needed.")
                );
            }
        }

        return rows;
    }

    /// <summary>
    /// In a single column an empty cell is a blank line, which is skipped. Some files have one after every row.
    /// </summary>
    private static void RefuseBlankLines(CsvLog log, long[] lines)
    {
        long[] spacing = [.. lines.Zip(lines.Skip(1), (line, next) => next - line)];
        int blank = Array.IndexOf(spacing, spacing.Max());
        if (spacing[blank] > spacing.Min())
        {
            throw log.Source.Refusal(
                $"The line is blank. {CureForEmpty} If it is no interval, delete it.",
                lines[blank + 1] - 1
            );
        }
    }

    private static double[]? Optional(CsvLog log, string column) =>
        Scenarios.Shapes.Reading.Quietly(() => log.Numbers(column).ToArray());
}
