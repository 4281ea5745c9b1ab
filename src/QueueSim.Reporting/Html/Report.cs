using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Html;

/// <summary>The command that repeats a report, and the scenarios that it names.</summary>
internal sealed record Provenance(string Command, IReadOnlyList<(string FileName, string Json)> Scenarios);

/// <summary>
/// The page that is passed on: the verdict and the key table, the plots, the details, and how to repeat it all.
/// </summary>
internal sealed class Report(Scenario scenario, RunResult result, Verdict? verdict, PlotData data)
{
    public const string FileName = "report.html";

    private const int MeasuresSideBySide = 3;
    private const int MostWindowRows = 5000;

    public IReadOnlyList<ChartFile> Charts { get; } = PolicyCharts.Of(scenario, result, data);

    private bool HasPolicies => scenario.Policies.Count > 1;

    public string ToHtml(Provenance? provenance)
    {
        var page = new HtmlPage(string.IsNullOrWhiteSpace(scenario.Name) ? "QueueSim report" : scenario.Name);
        AddOpening(page);
        page.Heading("Plots");
        foreach (ChartFile file in Charts)
        {
            page.Figure(file.Chart);
        }

        page.Paragraph(
            string.Join(
                ' ',
                [
                    "The curves come from short runs of their own, so their bands may be wider than the "
                        + "tables' intervals.",
                    .. data.Omissions,
                ]
            ),
            "note"
        );
        if (verdict is not null)
        {
            page.Heading("All measures");
            AddEstimates(page, result.Results, result.Differences);
        }

        if (
            data.Policies.SelectMany(policy => policy.Breakdown.Rows).Select(row => row.Estimate).ToList() is
            { Count: > 0 } parts
        )
        {
            page.Heading("By class and station");
            AddEstimates(page, parts, []);
        }

        AddWindows(page);
        page.Heading("To repeat this");
        if (provenance is null)
        {
            page.Paragraph($"QueueSim {result.Version}, seed {result.Seed}. Run the program that made this page.");
            return page.ToString();
        }

        page.Paragraph(
            $"QueueSim {result.Version}, seed {result.Seed}. "
                + $"Save {(provenance.Scenarios.Count > 1 ? "the scenarios" : "the scenario")} below, beside any "
                + "data files that are named, and run:"
        );
        page.Code(provenance.Command);
        foreach ((string name, string json) in provenance.Scenarios)
        {
            page.Paragraph(name);
            page.Code(json);
        }

        return page.ToString();
    }

    private void AddOpening(HtmlPage page)
    {
        List<string> findings =
        [
            .. verdict is null ? [] : VerdictText.Sentences(verdict, result, inPlainWords: true),
            .. VerdictText.Bottlenecks(data),
        ];
        foreach ((int index, string sentence) in findings.Index())
        {
            page.Paragraph(sentence, index == 0 ? "verdict" : null);
        }

        if (verdict is null)
        {
            AddEstimates(page, result.Results, []);
        }
        else
        {
            string[][] rows =
            [
                .. VerdictText
                    .Ranking(verdict, result)
                    .Select(row =>
                        new[]
                        {
                            row.Estimate.Policy,
                            Cells.Of(row.Estimate),
                            Cells.WithFit(row.Estimate),
                            Cells.Of(row.Gap),
                            row.Place,
                        }
                    ),
            ];
            page.Table(
                null,
                [
                    "Policy",
                    MeasureWords.Title(verdict.Measure, result.TimeUnit),
                    ResultText.FitTitle,
                    "Less the best",
                    "Verdict",
                ],
                rows
            );
        }

        page.Paragraph(
            $"Each estimate is given with its {Numbers.Percent(result.Confidence)} confidence interval. "
                + $"{scenario.Description}",
            "note"
        );
        if (ResultText.FitNote(result) is { } fit)
        {
            page.Paragraph(fit, "note");
        }

        if (result.StoppedBy is StopReason.Time or StopReason.Interrupt)
        {
            page.Paragraph(ResultText.Summary(result), "warning");
        }

        foreach (Warning warning in result.Warnings)
        {
            page.Paragraph(warning.Message, "warning");
        }
    }

    private void AddEstimates(HtmlPage page, IReadOnlyList<Estimate> estimates, IReadOnlyList<Difference> differences)
    {
        Dictionary<(string, string), Difference> gaps = differences.ToDictionary(gap => (gap.Policy, gap.Measure));
        List<string[]> rows = [];
        foreach (IGrouping<string, Estimate> measure in estimates.GroupBy(row => row.Measure))
        {
            // The name ties the row to result.csv and to the warnings.
            string title = $"{MeasureWords.Title(measure.Key, result.TimeUnit)}: {measure.Key}";
            rows.AddRange(
                HasPolicies
                    ?
                    [
                        [title],
                    ]
                    : []
            );
            rows.AddRange(
                measure.Select(row =>
                    new[]
                    {
                        HasPolicies ? row.Policy : title,
                        Cells.Of(row),
                        Cells.WithFit(row),
                        Cells.Of(gaps.GetValueOrDefault((row.Policy, row.Measure))),
                        row.Exact is { } exact ? Numbers.Plain(exact) : "",
                    }
                )
            );
        }

        page.Table(
            null,
            [HasPolicies ? "Policy" : "Measure", "Estimate", ResultText.FitTitle, "Less the baseline", "Formula"],
            rows
        );
    }

    private void AddWindows(HtmlPage page)
    {
        if (result.Windows.Count == 0)
        {
            return;
        }

        page.Heading("By window");
        if (result.Windows.Count > MostWindowRows)
        {
            page.Paragraph(
                $"The {Numbers.Count(result.Windows.Count)} estimates by window are too many for this page. "
                    + "They are in result.csv."
            );
            return;
        }

        foreach (string policy in result.Windows.Select(row => row.Policy).Distinct())
        {
            var windows = new WindowTable(result, scenario.Start, policy);
            foreach (string[] measures in windows.Measures.Chunk(MeasuresSideBySide))
            {
                string[] titles =
                [
                    .. windows.TimeTitles,
                    .. measures.Select(measure => MeasureWords.Title(measure, result.TimeUnit)),
                ];
                page.Table(HasPolicies ? policy : null, titles, windows.Rows(measures));
            }
        }
    }
}
