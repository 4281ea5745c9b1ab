using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Reporting.Text;
using QueueSim.Studies;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace QueueSim.Reporting.Data;

/// <summary>A table under a name of the program's choice. A column with nothing in it is left out.</summary>
internal sealed record Sheet(string Name, IReadOnlyList<string> Headers, IReadOnlyList<object?[]> Rows);

/// <summary>A number that a spreadsheet shows as a percentage.</summary>
internal readonly record struct Share(double Value);

/// <summary>A time of the scenario, which a spreadsheet gets as a date or a time of day if there is a clock.</summary>
internal readonly record struct Moment(WallClock Clock, double Time);

/// <summary>
/// Writes .xlsx files, in which numbers and times are real ones, and text is never taken for a formula.
/// </summary>
internal static partial class WorkbookWriter
{
    // Excel's limits, less the header. Further rows go on in another sheet.
    private const int MostRows = (1 << 20) - 1;
    private const int MostLetters = 32_767;
    private const int FirstYear = 1901;

    private const int RowsMeasured = 200;
    private const int NarrowestColumn = 10;
    private const int WidestColumn = 70;
    private const int WidthOfADate = 20;

    /// <summary>Sheets with no rows are left out, but for the first.</summary>
    public static byte[] Bytes(IEnumerable<Sheet> sheets)
    {
        using var book = new MemoryStream();
        WriteAsync(book, sheets).GetAwaiter().GetResult();
        return book.ToArray();
    }

    private static async Task WriteAsync(Stream stream, IEnumerable<Sheet> sheets)
    {
        await using var book = await Spreadsheet.CreateNewAsync(stream, new() { DocumentProperties = null });
        StyleId Format(string format) => book.AddStyle(new() { Format = NumberFormat.Custom(format) });
        StyleId bold = book.AddStyle(new() { Font = { Bold = true } }),
            percent = Format("0.0#%"),
            date = Format("ddd yyyy-mm-dd hh:mm"),
            time = Format("hh:mm"),
            hours = Format("[h]:mm"),
            seconds = Format("[h]:mm:ss.000");
        Cell CellOf(object? value) =>
            value switch
            {
                Share share when double.IsFinite(share.Value) => new(share.Value, percent),
                Moment(var clock, var at) when clock.Unit is null => CellOf(at),
                Moment(var clock, var at) when clock.DateAt(at) is { Year: >= FirstYear } day => new(day, date),
                Moment(var clock, var at) => new(
                    clock.DaysAt(at),
                    clock.TimeOfDay(at).Length > "00:00".Length ? seconds
                        : clock.Days > 1 ? hours
                        : time
                ),
                double number when double.IsFinite(number) => new(number),
                int number => new(number),
                long number when (long)(double)number == number && Math.Abs((double)number) < 1e15 => new(number),
                bool truth => new(truth),
                Enum word => new(JsonOutput.Keyword(word)),
                null or double or Share => default,
                _ => new(Literal(Convert.ToString(value, CultureInfo.InvariantCulture)!)),
            };

        foreach (var sheet in sheets.Where((each, index) => index == 0 || each.Rows.Count > 0))
        {
            int[] columns =
            [
                .. Enumerable
                    .Range(0, sheet.Headers.Count)
                    .Where(i => sheet.Rows.Count == 0 || sheet.Rows.Any(row => row[i] is not null)),
            ];
            var options = new WorksheetOptions { FrozenRows = 1 };
            foreach (var (place, column) in columns.Index())
            {
                int width = sheet
                    .Rows.Take(RowsMeasured)
                    .Select(row => WidthOf(row[column]))
                    .Append(sheet.Headers[column].Length)
                    .Max();
                options.Column(place + 1).Width = Math.Clamp(width + 2, NarrowestColumn, WidestColumn);
            }

            foreach (var (part, rows) in sheet.Rows.Chunk(MostRows).DefaultIfEmpty([]).Index())
            {
                await book.StartWorksheetAsync(part == 0 ? sheet.Name : $"{sheet.Name} {part + 1}", options);
                await book.AddHeaderRowAsync(Array.ConvertAll(columns, column => Literal(sheet.Headers[column])), bold);
                foreach (object?[] row in rows)
                {
                    await book.AddRowAsync(Array.ConvertAll(columns, column => CellOf(row[column])));
                }
            }
        }

        await book.FinishAsync();
    }

    private static int WidthOf(object? value) =>
        value switch
        {
            string text => text.Length,
            Moment { Clock.Start.Date: not null } => WidthOfADate,
            _ => 0,
        };

    private static string Literal(string text)
    {
        string plain = Escape().Replace(ResultText.Printable(text), "_x005F_");
        return plain[..Math.Min(plain.Length, MostLetters)];
    }

    // In a workbook, _x0041_ stands for the letter A.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex Escape();
}
