namespace QueueSim.Scenarios.Csv;

/// <summary>Reads a column of lengths of time.</summary>
internal static class DurationCells
{
    public static double[] Read(CsvCursor cursor, double? unitSeconds, bool allowEmpty)
    {
        var cells = new NumberCells(cursor);
        string header = cursor.Layout.Name;
        bool saysMinutes = header.Contains("m:ss", StringComparison.OrdinalIgnoreCase);
        bool saysHours = !saysMinutes && header.Contains("h:mm", StringComparison.OrdinalIgnoreCase);
        (long Line, string Cell)? doubt = null;
        while (cursor.MoveNext())
        {
            var cell = cursor.Cell;
            if (cell.IsEmpty && allowEmpty)
            {
                cells.Add(double.NaN);
            }
            else if (cell.Contains(':'))
            {
                // 3:05 is minutes and seconds where the longer ones have hours too, or where there are decimals.
                bool isShort = cell.Count(':') == 1;
                saysMinutes |= !isShort || cell.ContainsAny('.', ',');
                doubt ??= isShort ? (cursor.Line, cell.ToString()) : null;
                double seconds = Seconds(cell) * (isShort && saysHours ? 60 : 1) ?? throw NotADuration(cursor);
                cells.Add(
                    seconds / unitSeconds
                        ?? throw cursor.Bad(
                            "has a unit, so the scenario needs a timeUnit. Add one, such as \"timeUnit\": \"s\"."
                        )
                );
            }
            else if (!cells.TryAdd(out double value) || value < 0)
            {
                throw NotADuration(cursor);
            }
        }

        return doubt is var (line, text) && !saysMinutes && !saysHours
            ? throw cursor.Bad(
                line,
                text,
                "could be hours and minutes, or minutes and seconds. "
                    + "Write it as h:mm:ss, or add (mm:ss) or (hh:mm) to the column's name."
            )
            : cells.Finish();
    }

    private static double? Seconds(ReadOnlySpan<char> cell)
    {
        if (cell.Count(':') == 1)
        {
            int colon = cell.IndexOf(':');
            return colon is > 0 and < 6 && !cell[..colon].ContainsAnyExceptInRange('0', '9')
                ? 60 * int.Parse(cell[..colon], provider: null) + Seconds($"0:00{cell[colon..]}")
                : null;
        }

        return Timestamp.TryParse(cell, out var stamp) && stamp is { HasDate: false, IsTwelveHour: false, Offset: null }
            ? (double)stamp.Time / Timestamp.Second
            : null;
    }

    private static Model.InputException NotADuration(CsvCursor cursor) =>
        cursor.Bad("is not a length of time. Write a number that is not negative, or h:mm:ss, or delete the row.");
}
