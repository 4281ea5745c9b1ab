using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>Reads a column of lengths of time.</summary>
internal static class DurationCells
{
    // A spreadsheet shows a time with its seconds from this many hours on, whatever was typed.
    private const int HoursShownInFull = 24;

    public static Spool<double> Read(CsvLog log, CsvLayout layout, double? unitSeconds)
    {
        bool Says(string pattern) => layout.Name.Contains(pattern, StringComparison.OrdinalIgnoreCase);
        bool saysMinutes = Says("m:ss") || Says("min:sec"),
            saysHours = !saysMinutes && Says("h:mm"),
            isStretched = saysMinutes && !Says("h:mm") && IsStretched(log, layout);
        using var cursor = log.Cursor(layout);
        var cells = new NumberCells(cursor);
        (long Line, string Cell)? doubt = null;
        while (cursor.MoveNext())
        {
            var cell = cursor.Cell;
            if (cell.Contains(':'))
            {
                // 3:05 is minutes and seconds where the longer ones have hours too, or where there are decimals.
                bool isShort = cell.Count(':') == 1;
                saysMinutes |= !isShort || cell.ContainsAny('.', ',');
                doubt ??= isShort ? (cursor.Line, cell.ToString()) : null;
                double seconds = Seconds(cell) ?? throw NotADuration(cursor);
                seconds = isShort ? seconds * (saysHours ? 60 : 1) : seconds / (isStretched ? 60 : 1);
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

    /// <summary>
    /// Whether a spreadsheet has taken minutes and seconds for hours and minutes: 1:25 became 1:25:00.
    /// </summary>
    private static bool IsStretched(CsvLog log, CsvLayout layout)
    {
        using var cursor = log.Cursor(layout);
        double longest = 0;
        bool hasShort = false;
        while (cursor.MoveNext())
        {
            hasShort |= cursor.Cell.Count(':') == 1;
            double seconds = cursor.Cell.Count(':') == 2 ? Seconds(cursor.Cell) ?? 0 : 0;
            longest = Math.Max(longest, seconds);
            if (seconds % 60 != 0)
            {
                return false;
            }
        }

        if (longest == 0 || (hasShort && longest < HoursShownInFull * TimeSpan.SecondsPerHour))
        {
            return false;
        }

        if (longest < TimeSpan.SecondsPerHour)
        {
            throw log.BadRow(
                layout,
                0,
                "has three parts, though the name says mm:ss, and a spreadsheet may have added the last. "
                    + "If it is hours, minutes and seconds, put h:mm:ss in the name; if not, take the last :00 off."
            );
        }

        log.Warn(
            $"Column {CsvText.Show(layout.Name)} says mm:ss, and a spreadsheet seems to have added "
                + ":00 to its cells, so "
                + "1:25:00 is read as 85 s. If they are hours, put h:mm:ss in the name."
        );
        return true;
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

    private static InputException NotADuration(CsvCursor cursor) =>
        cursor.Bad("is not a length of time. Write a number that is not negative, or h:mm:ss, or delete the row.");
}
