using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Reporting.Text;

/// <summary>A result for people: the estimates, the differences, the windows, the warnings and what ran.</summary>
internal static class ResultTables
{
    /// <summary>A study's own words, its <paramref name="opening"/>, stand between the name and the tables.</summary>
    public static List<Passage> Of(
        RunResult result,
        ClockStart? start,
        IEnumerable<Passage> opening,
        bool withMargins = true
    )
    {
        List<Passage> passages = [];
        if (result.Scenario is { Length: > 0 } name)
        {
            passages.Add(new Paragraph(name, ParagraphKind.Title));
        }

        passages.AddRange(opening);
        List<string> policies = [.. result.Results.Select(row => row.Policy).Distinct()];
        AddEstimates(passages, result, grouped: policies.Count > 1, withMargins);
        if (result.Differences.Count > 0)
        {
            AddDifferences(passages, result);
        }

        if (result.Windows.Count > 0)
        {
            policies.ForEach(policy => AddWindows(passages, result, start, policy, policies.Count > 1));
        }

        passages.AddRange(Warnings(result.Warnings, isSetApart: true));
        passages.Add(new Paragraph(ResultText.Work(result)) { IsSetApart = result.Warnings.Count == 0 });
        passages.Add(new Paragraph(ResultText.Ending(result)));
        return passages;
    }

    public static IEnumerable<Paragraph> Warnings(IReadOnlyList<Warning> warnings, bool isSetApart) =>
        warnings.Select(
            (warning, i) =>
                new Paragraph($"Warning ({warning.Code}): {warning.Message}", ParagraphKind.Warning)
                {
                    IsSetApart = isSetApart && i == 0,
                }
        );

    private static void AddEstimates(List<Passage> passages, RunResult result, bool grouped, bool withMargins)
    {
        // An estimator that serves all the rows, or all of a policy's, is named once, which leaves room for the other
        // columns.
        bool mixed = result.Results.Any(row => row.Estimator != result.Results[0].Estimator);
        bool mixedInAPolicy = result
            .Results.GroupBy(row => row.Policy)
            .Any(rows => rows.Any(row => row.Estimator != rows.First().Estimator));
        var table = new TableBuilder(
            "Measure",
            "Estimate",
            Numbers.Percent(result.Confidence) + " CI",
            ResultText.FitTitle,
            "Unit",
            "Formula",
            "Gain",
            "Estimator"
        ).AlignRight(1, 2, 3, 5, 6);
        string? policy = null;
        bool anyGain = false;
        foreach (Estimate row in result.Results)
        {
            if (grouped && row.Policy != policy)
            {
                policy = row.Policy;
                table.AddHeading(mixed && !mixedInAPolicy ? $"{policy} (estimator: {row.Estimator})" : policy);
            }

            double halfWidth = (row.Upper - row.Lower) / 2;
            string gain = row.VarianceRatio == 1 ? "" : Numbers.Gain(row.VarianceRatio);
            anyGain |= gain.Length > 0;
            table.Add(
                row.Measure,
                Numbers.Within(row.Value, halfWidth),
                withMargins ? Numbers.Margin(row.Value, row.Lower, row.Upper) : "",
                Cells.WithFit(row),
                ResultText.Unit(row.Measure, result.TimeUnit),
                row.Exact is { } exact
                    ? (Math.Abs(exact) < halfWidth ? Numbers.Plain(exact, 3) : Numbers.Within(exact, halfWidth))
                    : "",
                gain,
                mixedInAPolicy ? row.Estimator : ""
            );
        }

        passages.Add(table.ToTable());
        string estimator = mixed || result.Results.Count == 0 ? "" : $"Estimator: {result.Results[0].Estimator}. ";
        string[] inputs = [.. result.Results.Select(row => row.Oversampled).OfType<string>().Distinct()];
        estimator += inputs.Length > 0 ? $"Drawn on purpose and weighted back: {string.Join("; ", inputs)}. " : "";
        string gains = anyGain ? "Gain is over plain averaging. " : "";
        if ((estimator + gains + ResultText.FitNote(result)).Trim() is { Length: > 0 } note)
        {
            passages.Add(new Paragraph(note));
        }
    }

    private static void AddDifferences(List<Passage> passages, RunResult result)
    {
        string baseline = result.Differences[0].Baseline;
        passages.Add(
            new Paragraph($"Each policy less \"{baseline}\", on the same customers (gain over separate runs):")
            {
                IsSetApart = true,
            }
        );
        var table = new TableBuilder(
            "Measure",
            "Difference",
            Numbers.Percent(result.Confidence) + " CI",
            "Unit",
            "Gain"
        ).AlignRight(1, 2, 4);
        string? policy = null;
        foreach (Difference row in result.Differences)
        {
            if (row.Policy != policy)
            {
                table.AddHeading(policy = row.Policy);
            }

            table.Add(
                row.Measure,
                Numbers.Signed(row.Value, (row.Upper - row.Lower) / 2),
                Numbers.Margin(row.Value, row.Lower, row.Upper),
                ResultText.Unit(row.Measure, result.TimeUnit),
                Numbers.Gain(row.VarianceRatio)
            );
        }

        passages.Add(table.ToTable());
    }

    private static void AddWindows(
        List<Passage> passages,
        RunResult result,
        ClockStart? start,
        string policy,
        bool named
    )
    {
        passages.Add(new Paragraph(named ? $"By window, under \"{policy}\":" : "By window:") { IsSetApart = true });
        var windows = new WindowTable(result, start, policy);
        string[] titles =
        [
            .. windows.TimeTitles,
            .. windows.Measures.Select(measure => Cells.Title(measure, result.TimeUnit)),
        ];
        var table = new TableBuilder(titles) { KeyColumns = 2 }.AlignRight([.. Enumerable.Range(0, titles.Length)]);
        foreach (string[] row in windows.Rows(windows.Measures))
        {
            table.Add(row);
        }

        passages.Add(table.ToTable());
    }
}
