using System.Text;
using QueueSim.Reporting.Data;

namespace QueueSim.Reporting;

/// <summary>A file that a command writes. Its content is made each time it is written.</summary>
public sealed class OutputFile
{
    private readonly Action<Stream, OutputFolder?> write;

    private OutputFile(string name, Action<Stream, OutputFolder?> write) => (Name, this.write) = (name, write);

    /// <summary>Such as result.json. It has no folder, and is safe on any system.</summary>
    public string Name { get; }

    /// <summary>Whether it is a scenario, which people edit.</summary>
    internal bool IsScenario { get; private init; }

    /// <summary>Writes all of it, and leaves the stream open.</summary>
    public void WriteTo(Stream stream) => write(stream, null);

    internal void WriteTo(Stream stream, OutputFolder folder) => write(stream, folder);

    internal static OutputFile Of(Figure figure) => Of(figure.FileName, () => figure.ToSvg());

    internal static OutputFile Of(string name, Func<string> text) =>
        new(name, (stream, _) => stream.Write(Encoding.UTF8.GetBytes(text())));

    internal static OutputFile Csv(string name, Action<TextWriter> write) => Of(name, () => CsvTable.Text(write));

    internal static OutputFile Workbook(string name, Func<IEnumerable<Sheet>> sheets) =>
        new(name, (stream, _) => stream.Write(WorkbookWriter.Bytes(sheets())));

    /// <summary>Its text may depend on the folder that it goes into, if it goes into one.</summary>
    internal static OutputFile Scenario(string name, Func<OutputFolder?, string> text) =>
        new(name, (stream, folder) => stream.Write(Encoding.UTF8.GetBytes(text(folder)))) { IsScenario = true };
}
