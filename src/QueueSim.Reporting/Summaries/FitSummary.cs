using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Fitting;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Fitting;

namespace QueueSim.Reporting.Summaries;

/// <summary>Why a fit chose what it did, and how it compares with the log.</summary>
internal sealed class FitSummary(FitResult fit) : Summary.Content
{
    public override IEnumerable<Passage> Passages()
    {
        List<Paragraph> paragraphs = [];
        bool isSetApart = false;
        foreach (string line in new FitText(fit.Evidence).Lines().Select(ResultText.Printable))
        {
            var kind =
                line.StartsWith(' ') ? ParagraphKind.Preformatted
                : line.StartsWith("warning:", StringComparison.Ordinal) ? ParagraphKind.Warning
                : ParagraphKind.Plain;
            if (kind == ParagraphKind.Preformatted && !isSetApart && paragraphs is [.., var last] && last.Kind == kind)
            {
                paragraphs[^1] = new($"{last.Text}\n{line}", kind) { IsSetApart = last.IsSetApart };
            }
            else if (line.Length > 0)
            {
                paragraphs.Add(new(line, kind) { IsSetApart = isSetApart });
            }

            isSetApart = line.Length == 0;
        }

        return paragraphs;
    }

    public override IEnumerable<ChartFile> Charts() => FitCharts.Of(fit.Evidence, WaitTails.Of(fit.Evidence));

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts)
    {
        OutputFile[] check = fit.Evidence.Past is { } past
            ? [OutputFile.Of("check.json", () => CheckJson.Text(fit.Evidence, past))]
            : [];
        return [OutputFile.Scenario("scenario.json", _ => fit.Json), .. charts, .. check];
    }

    public override void WriteJson(TextWriter output, Action<string> tell) => output.Write(fit.Json);

    public override void WriteCsv(TextWriter output, Action<string> tell) =>
        throw new NotSupportedException("A fit gives a scenario, which has no form as CSV.");
}
