using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting;

/// <summary>The report of a run, and a sample's chart. A study has its charts in its <see cref="Summary"/>.</summary>
public static class Plots
{
    /// <summary>
    /// The report of a result, which opens with a comparison's verdict if given. Its curves take a few short runs of
    /// their own.
    /// </summary>
    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static ScenarioReport Report(
        this Simulator simulator,
        Scenario scenario,
        RunResult result,
        Studies.Comparison.Verdict? verdict = null,
        RunOptions? options = null
    ) => new(new(scenario, result, verdict, PlotStudy.Gather(simulator, scenario, result, verdict, options ?? new())));

    /// <summary>
    /// A result's own estimates, in each window and as the run went on. Unlike a report's, they take no further run.
    /// </summary>
    /// <param name="result">A result, which may be an interim one.</param>
    /// <param name="scenario">Its scenario.</param>
    /// <param name="earlier">What <see cref="RunOptions.Interim"/> was given before it.</param>
    public static IReadOnlyList<Figure> Figures(
        this RunResult result,
        Scenario scenario,
        IReadOnlyList<RunResult> earlier
    )
    {
        var charts = new EstimateCharts(scenario, result);
        (string Name, Chart? Chart)[] all =
        [
            ("windows.svg", charts.Windows()),
            ("convergence.svg", charts.Convergence(earlier)),
        ];
        return [.. all.Where(each => each.Chart is not null).Select(each => new Figure(new(each.Name, each.Chart!)))];
    }

    /// <summary>The histogram of some values beside a law, as <c>queuesim sample</c> draws it.</summary>
    public static Figure Histogram(this Law law, IEnumerable<double> values) =>
        new(new("histogram.svg", HistogramChart.Of("The sample beside its law", values, law.Distribution)));
}
