using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>Turns a sheet of an Excel workbook into CSV, a line for each row, so that one reader serves both.</summary>
internal static class Workbook
{
    // A sheet's markup is about eight times as long as its text.
    private const long MostUnpacked = 8L * TextDecoding.MaxBytes;
    private const long MostCells = 100_000_000;

    // A time with no date is one on the spreadsheet's day 0.
    private static readonly DateTime DayZero = new(1899, 12, 31);
    private static readonly DateTime MacDayZero = new(1904, 1, 1);

    public static bool Begins(ReadOnlySpan<byte> head) =>
        head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static byte[] ToCsv(Stream file, string? sheet, CsvSource source)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            CheckSize(file, source);
            using var reader = ExcelReaderFactory.CreateReader(file);
            int index = Choose(reader, sheet, source);
            reader.Reset();
            for (int passed = 0; passed < index; passed++)
            {
                reader.NextResult();
            }

            return Write(reader, source);
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook makes the library throw exceptions of many types.
            throw source.Refusal(
                "This is an archive, or a workbook that is damaged, has a password or is not Excel's. "
                    + "Save the sheet as CSV."
            );
        }
    }

    private static void CheckSize(Stream file, CsvSource source)
    {
        bool isZip = file.ReadByte() == 0x50;
        file.Position = 0;
        if (isZip)
        {
            using var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);

            // Only sheets are streamed. The other parts are held in memory.
            if (
                zip.Entries.Sum(part => (double)part.Length) > MostUnpacked
                || zip.Entries.Any(part =>
                    part.Length > TextDecoding.MaxBytes
                    && !part.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                throw TooLarge(source);
            }
        }

        file.Position = 0;
    }

    private static InputException TooLarge(CsvSource source) =>
        source.Refusal(
            $"The workbook, once unpacked, is past the limit of {TextDecoding.MaxBytes >> 20} MB of text or "
                + $"{MostCells:N0} cells. Save the sheet as CSV."
        );

    private static int Choose(IExcelDataReader reader, string? wanted, CsvSource source)
    {
        List<(string Name, bool IsInUse)> sheets = [];
        do
        {
            sheets.Add((reader.Name, reader.RowCount > 0 && reader.FieldCount > 0 && reader.VisibleState == "visible"));
        } while (reader.NextResult());

        int index = wanted is null
            ? (sheets.Count(sheet => sheet.IsInUse) > 1 ? -1 : Math.Max(0, sheets.FindIndex(sheet => sheet.IsInUse)))
            : sheets.FindIndex(sheet => sheet.Name.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase));
        string problem = wanted is null
            ? "The workbook has several sheets. Save one as CSV, or name it: with sheet beside file in a scenario, "
                + "or with --sheet for fit."
            : $"There is no sheet {CsvText.Show(wanted)}.";
        return index >= 0
            ? index
            : throw source.Refusal($"{problem} The sheets are {CsvText.List(sheets.Select(sheet => sheet.Name))}.");
    }

    private static byte[] Write(IExcelDataReader reader, CsvSource source)
    {
        if ((long)reader.RowCount * reader.FieldCount > MostCells)
        {
            throw TooLarge(source);
        }

        using var bytes = new MemoryStream();
        using var text = new StreamWriter(bytes, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));
        while (reader.Read())
        {
            // Every line has a tab, even for one column, so that no other mark can be taken for the separator.
            for (int column = 0; column < reader.FieldCount; column++)
            {
                text.Write(Spell(reader.GetValue(column)));
                text.Write('\t');
                if (bytes.Length > TextDecoding.MaxBytes)
                {
                    throw TooLarge(source);
                }
            }

            text.Write('\n');
        }

        text.Flush();
        return bytes.ToArray();
    }

    private static string Spell(object? value) =>
        value switch
        {
            null => "",
            DateTime time when time < DayZero.AddDays(1) || time.Date == MacDayZero => Spell(time.TimeOfDay),
            DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            TimeSpan length => (length < TimeSpan.Zero ? "-" : "")
                + ((long)length.Duration().TotalHours).ToString(CultureInfo.InvariantCulture)
                + length.ToString(@"\:mm\:ss\.FFF", CultureInfo.InvariantCulture).TrimEnd('.'),

            // A fourth decimal shows that the point groups no thousands.
            double number when number.ToString("R", CultureInfo.InvariantCulture) is var digits => digits
                + (digits is [.., '.', _, _, _] ? "0" : ""),
            _ => Quoted(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
        };

    private static string Quoted(string cell)
    {
        cell = cell.ReplaceLineEndings(" ").Replace('\t', ' ');
        return cell.AsSpan().ContainsAny("\",;|")
            ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : cell;
    }
}
