using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Text;

namespace QueueSim.Cli.Output;

/// <summary>A result for people: the estimates, the differences, the windows, the warnings and what ran.</summary>
internal static class ResultTables
{
    public static void Print(
        Terminal terminal,
        RunResult result,
        ClockStart? start,
        Action? before = null,
        bool withMargins = true
    )
    {
        if (result.Scenario is { Length: > 0 } name)
        {
            terminal.Paragraph(name);
            terminal.Out.WriteLine();
        }

        if (before is not null)
        {
            before();
            terminal.Out.WriteLine();
        }

        List<string> policies = [.. result.Results.Select(row => row.Policy).Distinct()];
        PrintEstimates(terminal, result, grouped: policies.Count > 1, withMargins);
        if (result.Differences.Count > 0)
        {
            PrintDifferences(terminal, result);
        }

        if (result.Windows.Count > 0)
        {
            policies.ForEach(policy => PrintWindows(terminal, result, start, policy, policies.Count > 1));
        }

        PrintWarnings(terminal, result.Warnings);
        terminal.Paragraph(ResultText.Work(result));
        terminal.Paragraph(ResultText.Ending(result));
    }

    public static void PrintWarnings(Terminal terminal, IReadOnlyList<Warning> warnings)
    {
        foreach (Warning warning in warnings)
        {
            terminal.Paragraph($"Warning ({warning.Code}): {warning.Message}");
        }
    }

    private static void PrintEstimates(Terminal terminal, RunResult result, bool grouped, bool withMargins)
    {
        // An estimator that serves all the rows, or all of a policy's, is named once, which leaves room for the other
        // columns.
        bool mixed = result.Results.Any(row => row.Estimator != result.Results[0].Estimator);
        bool mixedInAPolicy = result
            .Results.GroupBy(row => row.Policy)
            .Any(rows => rows.Any(row => row.Estimator != rows.First().Estimator));
        var table = new TextTable(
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
                (grouped ? "  " : "") + row.Measure,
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

        table.Write(terminal);
        terminal.Out.WriteLine();
        string estimator = mixed || result.Results.Count == 0 ? "" : $"Estimator: {result.Results[0].Estimator}. ";
        string[] inputs = [.. result.Results.Select(row => row.Oversampled).OfType<string>().Distinct()];
        estimator += inputs.Length > 0 ? $"Drawn on purpose and weighted back: {string.Join("; ", inputs)}. " : "";
        string gains = anyGain ? "Gain is over plain averaging. " : "";
        if ((estimator + gains + ResultText.FitNote(result)).Trim() is { Length: > 0 } note)
        {
            terminal.Paragraph(note);
            terminal.Out.WriteLine();
        }
    }

    private static void PrintDifferences(Terminal terminal, RunResult result)
    {
        terminal.Paragraph(
            $"Each policy less \"{result.Differences[0].Baseline}\", on the same customers (gain over separate runs):"
        );
        terminal.Out.WriteLine();
        var table = new TextTable(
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
                "  " + row.Measure,
                (row.Value > 0 ? "+" : "") + Numbers.Within(row.Value, (row.Upper - row.Lower) / 2),
                Numbers.Margin(row.Value, row.Lower, row.Upper),
                ResultText.Unit(row.Measure, result.TimeUnit),
                Numbers.Gain(row.VarianceRatio)
            );
        }

        table.Write(terminal);
        terminal.Out.WriteLine();
    }

    private static void PrintWindows(Terminal terminal, RunResult result, ClockStart? start, string policy, bool named)
    {
        terminal.Paragraph(named ? $"By window, under \"{policy}\":" : "By window:");
        terminal.Out.WriteLine();
        var windows = new WindowTable(result, start, policy);
        string[] titles =
        [
            .. windows.TimeTitles,
            .. windows.Measures.Select(measure => Cells.Title(measure, result.TimeUnit)),
        ];
        var table = new TextTable(titles) { KeyColumns = 2 }.AlignRight([.. Enumerable.Range(0, titles.Length)]);
        foreach (string[] row in windows.Rows(windows.Measures))
        {
            table.Add(row);
        }

        table.Write(terminal);
        terminal.Out.WriteLine();
    }
}
