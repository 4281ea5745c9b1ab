using QueueSim.Estimation;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Studies.EstimatorTrials;

namespace QueueSim.Reporting.Summaries;

/// <summary>The estimators side by side.</summary>
internal sealed class EstimatorSummary(EstimatorTable table) : Summary.Content
{
    private const string Legend =
        "Gain: the variance of plain averaging over this one's, at the same size. Speed-up: "
        + "how many times sooner than raw it reaches the same precision.";

    private const string OutOfTime =
        "The time limit cut the trials short. Raise run.maxSeconds, or ask for fewer measures, "
        + "customers or replications.";

    private List<string> Problems => table.Result.StoppedBy == StopReason.Time ? [OutOfTime] : [];

    public override IEnumerable<Passage> Passages() =>
        [
            Trials(),
            new Paragraph(Legend),
            .. Refusals().Select((line, i) => new Paragraph(line) { IsSetApart = i == 0 }),
            .. ResultTables.Warnings(table.Result.Warnings, isSetApart: false),
            .. Problems.Select(line => new Paragraph(line, ParagraphKind.Problem)),
        ];

    public override IEnumerable<ChartFile> Charts() => EstimatorCharts.Of(table);

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts) =>
        [
            OutputFile.Of("estimators.json", () => EstimatorData.Json(table)),
            OutputFile.Csv("estimators.csv", output => EstimatorData.WriteCsv(output, table)),
            .. charts,
        ];

    public override void WriteJson(TextWriter output, Action<string> tell)
    {
        output.Write(EstimatorData.Json(table));
        Problems.ForEach(tell);
    }

    public override void WriteCsv(TextWriter output, Action<string> tell)
    {
        EstimatorData.WriteCsv(output, table);
        Problems.ForEach(tell);
    }

    private Table Trials()
    {
        bool hasPolicies = table.Trials.DistinctBy(trial => trial.Estimate.Policy).Skip(1).Any();
        var text = new TableBuilder(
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
                    trial.Estimator == "auto" ? $"auto: {row.Estimator}" : trial.Estimator,
                    Numbers.Within(row.Value, (row.Upper - row.Lower) / 2),
                    Numbers.Margin(row.Value, row.Lower, row.Upper),
                    Numbers.Gain(row.VarianceRatio),
                    Numbers.Plain(1000 * trial.Seconds, 2),
                    Numbers.Gain(trial.SpeedUp)
                );
            }
        }

        return text.ToTable();
    }

    /// <summary>Says once what holds for several estimators and measures.</summary>
    private IEnumerable<string> Refusals()
    {
        int measures = table
            .Trials.Select(trial => trial.Estimate.Measure)
            .Union(table.Refusals.Select(refusal => refusal.Measure))
            .Count();
        return from refusal in table.Refusals
            group refusal.Measure by (refusal.Estimator, refusal.Reason) into same
            group same.Key.Estimator by (
                Scope: same.Count() == measures ? "" : $" for {string.Join(", ", same)}",
                same.Key.Reason
            ) into alike
            select $"Not {string.Join(", ", alike)}{alike.Key.Scope}: {alike.Key.Reason}";
    }
}
