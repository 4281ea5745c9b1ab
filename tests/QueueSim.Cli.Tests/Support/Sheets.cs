using System.Text;
using ExcelDataReader;

namespace QueueSim.Cli.Tests.Support;

/// <summary>Reads a workbook with another library than the one that wrote it.</summary>
internal static class Sheets
{
    public static Dictionary<string, List<object[]>> Read(string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(File.OpenRead(path));
        Dictionary<string, List<object[]>> sheets = [];
        do
        {
            var rows = sheets[reader.Name] = [];
            while (reader.Read())
            {
                rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetValue)]);
            }
        } while (reader.NextResult());
        return sheets;
    }
}
