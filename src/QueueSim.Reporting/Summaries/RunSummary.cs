using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Summaries;

/// <summary>A run's summary. A study that ends in a run adds its own words, fields and files to it.</summary>
internal class RunSummary(RunResult result, ClockStart? start) : Summary.Content
{
    protected RunResult Result => result;

    protected ClockStart? Start => start;

    /// <summary>The answer in a sentence, which is told before JSON or CSV.</summary>
    protected virtual string? Headline => null;

    public override IEnumerable<Passage> Passages() => ResultTables.Of(result, start, Opening());

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts) =>
        [.. TextFiles(), OutputFile.Workbook("result.xlsx", () => [.. OwnSheets(), .. ResultSheets.Of(result, start)])];

    public override void WriteJson(TextWriter output, Action<string> tell) => Frame(tell, () => output.Write(Json()));

    public override void WriteCsv(TextWriter output, Action<string> tell) => Frame(tell, () =>
        {
            WriteRows(output);
            foreach (Warning warning in result.Warnings)
            {
                tell("warning: " + warning.Message);
            }
        });

    protected OutputFile[] TextFiles() =>
        [OutputFile.Of("result.json", Json), OutputFile.Of("result.csv", result.ToCsv)];

    /// <summary>What stands above the result's tables.</summary>
    protected virtual IEnumerable<Passage> Opening() => [];

    /// <summary>They come first in the workbook.</summary>
    protected virtual IEnumerable<Sheet> OwnSheets() => [];

    protected virtual void WriteFields(Utf8JsonWriter writer) { }

    protected virtual void WriteRows(TextWriter output) => ResultCsv.Write(output, result);

    private string Json() => JsonOutput.Text(writer => ResultJson.Write(writer, result, WriteFields));

    private void Frame(Action<string> tell, Action write)
    {
        if (Headline is { } headline)
        {
            tell(headline);
        }

        write();
        if (result.StoppedBy is StopReason.Time or StopReason.Interrupt)
        {
            tell(ResultText.Summary(result));
        }
    }
}
