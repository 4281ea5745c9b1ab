using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Comparison;

namespace QueueSim.Reporting.Summaries;

/// <summary>A result under its verdict and its ranking.</summary>
internal sealed class ComparisonSummary(RunResult result, Verdict verdict, ClockStart? start)
    : RunSummary(result, start)
{
    public override void WriteCsv(TextWriter output, Action<string> tell)
    {
        base.WriteCsv(output, tell);
        tell(string.Join(' ', VerdictText.Sentences(verdict, Result)));
    }

    protected override void WriteFields(Utf8JsonWriter writer) => VerdictJson.Write(writer, verdict);

    protected override IEnumerable<Sheet> OwnSheets() => [RankingSheet(Result, verdict)];

    protected override IEnumerable<Passage> Opening()
    {
        var table = new TableBuilder(
            "Policy",
            Cells.Title(verdict.Measure, Result.TimeUnit),
            "Less the best",
            "Verdict"
        ).AlignRight(1, 2);
        foreach ((string place, Estimate estimate, Difference? gap) in VerdictText.Ranking(verdict, Result))
        {
            table.Add(estimate.Policy, Cells.Of(estimate), Cells.Of(gap), place);
        }

        var sentences = VerdictText
            .Sentences(verdict, Result)
            .Select(
                (sentence, i) =>
                    new Paragraph(sentence, i == 0 ? ParagraphKind.Answer : ParagraphKind.Plain) { IsSetApart = i == 0 }
            );
        return [.. sentences, table.ToTable()];
    }

    private static Sheet RankingSheet(RunResult result, Verdict verdict) =>
        new(
            "Ranking",
            [
                "Policy",
                MeasureWords.Title(verdict.Measure, result.TimeUnit),
                "Lower",
                "Upper",
                "Less the best",
                "Verdict",
            ],
            [
                .. VerdictText
                    .Ranking(verdict, result)
                    .Select(row =>
                        new object?[]
                        {
                            row.Estimate.Policy,
                            row.Estimate.Value,
                            row.Estimate.Lower,
                            row.Estimate.Upper,
                            row.Gap?.Value,
                            row.Place,
                        }
                    ),
            ]
        );
}
