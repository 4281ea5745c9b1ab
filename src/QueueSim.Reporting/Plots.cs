using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Fitting;
using QueueSim.Reporting.Sensitivity;
using QueueSim.Reporting.Staffing;
using QueueSim.Studies.Fitting;
using QueueSim.Studies.Plotting;
using QueueSim.Studies.Sensitivity;
using QueueSim.Studies.Staffing;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting;

/// <summary>The charts and the report of a run or a study.</summary>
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
    ) =>
        new(
            new(
                scenario,
                result,
                verdict,
                PlotStudy.Gather(simulator, scenario, result, verdict, options ?? new()),
                null
            )
        );

    /// <summary>Each measure against the varied value.</summary>
    public static IReadOnlyList<Figure> Figures(this SweepResult sweep) =>
        Wrap(
            SweepCharts.Of(
                sweep.Paths,
                [
                    .. sweep
                        .Points.Where(point => point.Result is not null)
                        .Select(point => (sweep.ValuesAt(point), point.Result!)),
                ]
            )
        );

    /// <summary>The tornado chart.</summary>
    public static IReadOnlyList<Figure> Figures(this SensitivityResult found) =>
        Wrap([new("tornado.svg", TornadoChart.Of(found))]);

    /// <summary>The log beside the laws and the model that were fitted to it.</summary>
    public static IReadOnlyList<Figure> Figures(this FitResult fit) =>
        Wrap(FitCharts.Of(fit.Evidence, WaitTails.Of(fit.Evidence)));

    /// <summary>The servers of a plan, beside the targets of the goal that it was made for.</summary>
    public static IReadOnlyList<Figure> Figures(this StaffingPlan plan, StaffingGoal goal, ClockStart? start = null) =>
        Wrap([new("staffing.svg", StaffingChart.Of(plan, goal.Tested, start))]);

    private static Figure[] Wrap(IEnumerable<ChartFile> files) => [.. files.Select(file => new Figure(file))];
}
