using System.Text.Json;
using QueueSim.Cli.Commands;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Comparison;

namespace QueueSim.Cli.Output;

/// <summary>A result under its verdict and its ranking.</summary>
internal static class VerdictOutput
{
    /// <summary>Gives the exit code.</summary>
    public static int PrintAndSave(CommandContext context, RunResult result, Verdict? verdict, ClockStart? start)
    {
        Action<Utf8JsonWriter>? json = verdict is null ? null : writer => VerdictJson.Write(writer, verdict);
        int code = ResultOutput.Print(
            context,
            result,
            start,
            json,
            verdict is null ? null : () => PrintRanking(context, result, verdict)
        );
        if (verdict is not null && context.Format == OutputFormat.Csv)
        {
            // CSV has no place for it.
            context.Terminal.Say(string.Join(' ', VerdictText.Sentences(verdict, result)));
        }

        ResultOutput.Save(context, result, start, json, verdict is null ? [] : [RankingSheet(result, verdict)]);
        return code;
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

    private static void PrintRanking(CommandContext context, RunResult result, Verdict verdict)
    {
        foreach (string sentence in VerdictText.Sentences(verdict, result))
        {
            context.Terminal.Paragraph(sentence);
        }

        context.Out.WriteLine();
        var table = new TextTable(
            "Policy",
            Cells.Title(verdict.Measure, result.TimeUnit),
            "Less the best",
            "Verdict"
        ).AlignRight(1, 2);
        foreach ((string place, Estimate estimate, Difference? gap) in VerdictText.Ranking(verdict, result))
        {
            table.Add(estimate.Policy, Cells.Of(estimate), Cells.Of(gap), place);
        }

        context.Print(table);
    }
}
