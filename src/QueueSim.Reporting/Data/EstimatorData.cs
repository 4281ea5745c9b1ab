using QueueSim.Studies.EstimatorTrials;

namespace QueueSim.Reporting.Data;

/// <summary>The estimators' table as JSON and CSV.</summary>
internal static class EstimatorData
{
    /// <summary>A result with an estimate for each trial. Its "trials" add the times, in the same order.</summary>
    public static string Json(EstimatorTable table) =>
        JsonOutput.Text(json => ResultJson.Write(json, table.Result, more =>
            {
                more.WriteObjects("trials", table.Trials, (writer, trial) =>
                {
                    writer.WriteString("policy", trial.Estimate.Policy);
                    writer.WriteString("measure", trial.Estimate.Measure);
                    writer.WriteString("requested", trial.Estimator);
                    writer.WriteFinite("seconds", trial.Seconds);
                    writer.WriteFinite("speedUp", trial.SpeedUp);
                });
                more.WriteObjects("refused", table.Refusals, (writer, refusal) =>
                {
                    writer.WriteString("measure", refusal.Measure);
                    writer.WriteString("requested", refusal.Estimator);
                    writer.WriteString("reason", refusal.Reason);
                });
            }));

    public static void WriteCsv(TextWriter output, EstimatorTable table)
    {
        using var csv = new CsvTable(output);
        csv.Row(
            "policy",
            "measure",
            "requested",
            "estimator",
            "estimate",
            "standardError",
            "lower",
            "upper",
            "exact",
            "varianceRatio",
            "customers",
            "seconds",
            "speedUp",
            "reason"
        );
        foreach (Trial trial in table.Trials)
        {
            var row = trial.Estimate;
            csv.Row(
                row.Policy,
                row.Measure,
                trial.Estimator,
                row.Estimator,
                row.Value,
                row.StandardError,
                row.Lower,
                row.Upper,
                row.Exact,
                row.VarianceRatio,
                row.Customers,
                trial.Seconds,
                trial.SpeedUp,
                null
            );
        }

        foreach (Refusal refusal in table.Refusals)
        {
            csv.Row([null, refusal.Measure, refusal.Estimator, .. new object?[10], refusal.Reason]);
        }
    }
}
