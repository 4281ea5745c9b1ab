using QueueSim.Cli.Commands;
using QueueSim.Estimation;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Studies.EstimatorTrials;

namespace QueueSim.Cli.Output;

/// <summary>The estimators side by side.</summary>
internal static class EstimatorOutput
{
    public static void Print(CommandContext context, EstimatorTable table)
    {
        if (context.Format == OutputFormat.Table)
        {
            PrintTrials(context.Terminal, table);
            PrintRefusals(context.Terminal, table);
            ResultTables.PrintWarnings(context.Terminal, table.Result.Warnings);
        }
        else
        {
            context.Out.Write(
                context.Format == OutputFormat.Json ? EstimatorData.Json(table) : EstimatorData.Csv(table)
            );
        }

        if (table.Result.StoppedBy == StopReason.Time)
        {
            context.Terminal.Say(
                "The time limit cut the trials short. Raise run.maxSeconds, or ask for fewer measures, "
                    + "customers or replications."
            );
        }
    }

    public static void Save(OutputFolder folder, EstimatorTable table)
    {
        folder.Write("estimators.json", EstimatorData.Json(table));
        folder.Write("estimators.csv", EstimatorData.Csv(table));
        foreach (ChartFile chart in EstimatorCharts.Of(table))
        {
            folder.Write(chart);
        }
    }

    private static void PrintTrials(Terminal terminal, EstimatorTable table)
    {
        bool hasPolicies = table.Trials.DistinctBy(trial => trial.Estimate.Policy).Skip(1).Any();
        var text = new TextTable(
            "Estimator",
            "Estimate",
            Numbers.Percent(table.Result.Confidence) + " CI",
            "Gain",
            "Time (ms)",
            "Speed-up"
        ).AlignRight(1, 2, 3, 4, 5);
        foreach (
            IGrouping<(string Policy, string Measure), Trial> trials in table.Trials.GroupBy(trial =>
                (trial.Estimate.Policy, trial.Estimate.Measure)
            )
        )
        {
            string formula = trials.First().Estimate.Exact is { } exact
                ? $"; the formula gives {Numbers.Plain(exact, 6)}"
                : "";
            text.AddHeading(
                Cells.Title(trials.Key.Measure, table.Result.TimeUnit)
                    + (hasPolicies ? $" under \"{trials.Key.Policy}\"" : "")
                    + formula
            );
            foreach (Trial trial in trials)
            {
                Estimate row = trial.Estimate;
                text.Add(
                    "  " + (trial.Estimator == "auto" ? $"auto: {row.Estimator}" : trial.Estimator),
                    Numbers.Within(row.Value, (row.Upper - row.Lower) / 2),
                    Numbers.Margin(row.Value, row.Lower, row.Upper),
                    Numbers.Gain(row.VarianceRatio),
                    Numbers.Plain(1000 * trial.Seconds, 2),
                    Numbers.Gain(trial.SpeedUp)
                );
            }
        }

        text.Write(terminal);
        terminal.Out.WriteLine();
        terminal.Paragraph(
            "Gain: the variance of plain averaging over this one's, at the same size. Speed-up: "
                + "how many times sooner than raw it reaches the same precision."
        );
    }

    /// <summary>Says once what holds for several estimators and measures.</summary>
    private static void PrintRefusals(Terminal terminal, EstimatorTable table)
    {
        int measures = table
            .Trials.Select(trial => trial.Estimate.Measure)
            .Union(table.Refusals.Select(refusal => refusal.Measure))
            .Count();
        var lines =
            from refusal in table.Refusals
            group refusal.Measure by (refusal.Estimator, refusal.Reason) into same
            group same.Key.Estimator by (
                Scope: same.Count() == measures ? "" : $" for {string.Join(", ", same)}",
                same.Key.Reason
            ) into alike
            select $"Not {string.Join(", ", alike)}{alike.Key.Scope}: {alike.Key.Reason}";
        terminal.Out.Write(table.Refusals.Count > 0 ? terminal.Out.NewLine : "");
        foreach (string line in lines)
        {
            terminal.Paragraph(line);
        }
    }
}
