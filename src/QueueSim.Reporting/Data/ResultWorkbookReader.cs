using System.Globalization;
using System.Text;
using ExcelDataReader;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Reporting.Data;

/// <summary>Reads the sheets of <see cref="ResultSheets"/>, and passes over those that a study added.</summary>
internal static class ResultWorkbookReader
{
    private const string WarningItem = "warning: ";

    // A time with no date is one on the spreadsheet's day 0.
    private static readonly DateTime DayZero = new(1899, 12, 31);

    public static RunResult Read(byte[] workbook)
    {
        var sheets = Sheets(workbook);
        List<StoredRow> Sheet(string name) => sheets.GetValueOrDefault(name, []);
        var about = new StoredRow("In the sheet About", Refusal);
        Sheet("About").ForEach(row => about.Cells[row.Text("item") ?? ""] = row.Cells.GetValueOrDefault("value"));
        if (
            !sheets.ContainsKey("Results")
            || about.Number("confidence") is not { } confidence
            || !long.TryParse(about.Text("seed"), NumberStyles.Float, CultureInfo.InvariantCulture, out long seed)
            || !Enum.TryParse(about.Text("stoppedBy"), ignoreCase: true, out StopReason reason)
        )
        {
            throw Refusal("It needs the sheets Results and About, as they were written.");
        }

        if (Elapsed(about.Cells.GetValueOrDefault("start")) is { } start && about.Text("timeUnit") is { } unit)
        {
            double seconds = Units.SecondsIn(unit);
            foreach (StoredRow row in Sheet("Windows"))
            {
                foreach (string column in (string[])["from", "to"])
                {
                    object? cell = row.Cells.GetValueOrDefault(column);
                    row.Cells[column] = Elapsed(cell) - start is { } since
                        ? Math.Round(since.TotalMilliseconds) / 1000 / seconds
                        : cell;
                }
            }
        }

        ResultRows rows = StoredRow.Sort([.. Sheet("Results"), .. Sheet("Differences"), .. Sheet("Windows")]);
        return new()
        {
            Version = about.Text("version") ?? "",
            Scenario = about.Text("scenario"),
            Seed = seed,
            Confidence = confidence,
            TimeUnit = about.Text("timeUnit"),
            StoppedBy = reason,
            Results = rows.Results,
            Differences = rows.Differences,
            Windows = rows.Windows,
            Warnings =
            [
                .. Sheet("About")
                    .Where(row => row.Text("item")?.StartsWith(WarningItem, StringComparison.Ordinal) == true)
                    .Select(row => new Warning(row.Text("item")![WarningItem.Length..], row.Text("value") ?? "")),
            ],
            Seconds = double.NaN,
        };
    }

    private static TimeSpan? Elapsed(object? cell) => cell as TimeSpan? ?? (cell as DateTime?) - DayZero;

    private static Dictionary<string, List<StoredRow>> Sheets(byte[] workbook)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Dictionary<string, List<StoredRow>> sheets = [];
        try
        {
            using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook));
            object?[] Cells() => [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)];
            do
            {
                // A long table goes on in "Windows 2".
                string name =
                    reader.Name.Split(' ') is [var first, var part] && part.All(char.IsAsciiDigit)
                        ? first
                        : reader.Name;
                var rows = sheets[name] = sheets.GetValueOrDefault(name, []);
                object?[] titles = reader.Read() ? Cells() : [];
                for (int number = 2; reader.Read(); number++)
                {
                    var row = new StoredRow($"In row {number} of the sheet {reader.Name}", Refusal);
                    foreach (var (title, cell) in titles.Zip(Cells()).Where(pair => pair.Second is not null))
                    {
                        row.Cells[title as string ?? ""] = cell;
                    }

                    if (row.Cells.Count > 0)
                    {
                        rows.Add(row);
                    }
                }
            } while (reader.NextResult());
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            // A damaged workbook makes the library throw exceptions of many types.
            throw Refusal("It is damaged, or is no .xlsx file.");
        }

        return sheets;
    }

    private static InputException Refusal(string cause) => new($"This is not the workbook of a run's result. {cause}");
}
