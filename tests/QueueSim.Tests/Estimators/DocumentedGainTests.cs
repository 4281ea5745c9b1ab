using System.Globalization;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Estimators;

public class DocumentedGainTests
{
    private static IEnumerable<string[]> Rows() =>
        File.ReadLines(ProjectFolder.Of("docs/estimators.md"))
            .SkipWhile(line => line != "## Measured gains")
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line =>
                line.Replace("`", "", StringComparison.Ordinal)
                    .Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            )
            .Select(cells => new[] { cells[0], cells[^3], cells[^2], cells[^1] });

    [TestCaseSource(nameof(Rows))]
    public void The_manual_gives_the_gains_that_a_run_reports(
        string file,
        string estimator,
        string measures,
        string gains
    )
    {
        var results = Runs
            .Simulator.Run(
                ScenarioDocument.Load(ProjectFolder.Of($"docs/gains/{file}.json")).Read() with
                {
                    Estimator = estimator,
                }
            )
            .Results;

        Assert.That(results.Select(estimate => estimate.Measure), Is.EqualTo(measures.Split("; ")));
        Assert.That(
            results.Select(estimate => estimate.VarianceRatio.Value),
            Is.EqualTo(gains.Split("; ").Select(gain => double.Parse(gain, CultureInfo.InvariantCulture)))
                .Within(10)
                .Percent
        );
    }
}
