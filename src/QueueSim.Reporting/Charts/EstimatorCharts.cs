using QueueSim.Estimation;
using QueueSim.Reporting.Text;
using QueueSim.Studies.EstimatorTrials;

namespace QueueSim.Reporting.Charts;

/// <summary>The width of each estimator's interval against its work, for each measure of each policy.</summary>
internal static class EstimatorCharts
{
    public static IEnumerable<ChartFile> Of(EstimatorTable table)
    {
        List<string> names = [.. table.Trials.Select(trial => trial.Estimator).Distinct()];
        bool hasPolicies = table.Trials.DistinctBy(trial => trial.Estimate.Policy).Skip(1).Any();
        return table
            .Trials.GroupBy(trial => (trial.Estimate.Policy, trial.Estimate.Measure))
            .Select(
                (trials, index) =>
                {
                    (string policy, string measure) = trials.Key;
                    string title = MeasureWords.Title(measure, table.Result.TimeUnit);
                    var width = new Axis(
                        $"Half-width of the {Numbers.Percent(table.Result.Confidence)} interval: {title}"
                    )
                    {
                        IsLog = true,
                    };
                    var chart = new Chart(
                        $"Interval width against work: {measure}{(hasPolicies ? $" under \"{policy}\"" : "")}",
                        Against("Time (s)", (_, seconds) => seconds),
                        Against("Customers simulated, warm-up and pilots included", (estimate, _) => estimate.Customers)
                    )
                    {
                        Note = "Lower is better. An interval that is a tenth as wide saves a hundred times the work.",
                    };
                    return new ChartFile($"estimators-{index + 1}-{ChartFile.Stem(measure)}.svg", chart);

                    Panel Against(string work, Func<Estimate, double, double> amount) =>
                        new(
                            new Axis(work) { IsLog = true },
                            width,
                            [
                                .. trials.SelectMany(trial =>
                                {
                                    Point[] points =
                                    [
                                        .. trial.Runs.Select(run => new Point(
                                            amount(run.Estimate, run.Seconds),
                                            (run.Estimate.Upper - run.Estimate.Lower) / 2
                                        )),
                                    ];
                                    Ink ink = Ink.Of(names.IndexOf(trial.Estimator));
                                    return new Mark[]
                                    {
                                        new Line(points) { Label = trial.Estimator, Ink = ink },
                                        new Dots(points) { Ink = ink },
                                    };
                                }),
                            ]
                        );
                }
            );
    }
}
