using QueueSim.Estimation;
using QueueSim.Reporting;
using QueueSim.Rostering;
using QueueSim.Scenarios;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.EstimatorTrials;
using QueueSim.Studies.Fitting;
using QueueSim.Studies.Sensitivity;
using QueueSim.Studies.Staffing;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Cli.Tests.Project;

/// <summary>Each study of each library is cancelled by its own first report of progress.</summary>
public class StudyProgressTests : InScratchFolder
{
    private static readonly Simulator Simulator = new();

    private static readonly ScenarioDocument Day = ScenarioDocument.Parse(
        """
        { "timeUnit": "h", "arrivals": { "type": "poisson", "rate": 20 }, "horizon": { "time": 4 },
          "service": { "type": "exponential", "mean": 0.1 }, "servers": 3, "measures": ["meanWait"],
          "policies": [{ "name": "three" }, { "name": "four", "servers": 4 }],
          "roster": { "shifts": [{ "name": "half", "length": 2 }] }, "run": { "precision": 0.001 } }
        """
    );

    private CancellationTokenSource stop;
    private RunOptions options;

    [SetUp]
    public void Listen()
    {
        stop = new();
        options = new() { Cancellation = stop.Token, Progress = new Canceller(stop) };
    }

    [TearDown]
    public void Release() => stop.Dispose();

    [Test]
    public void A_study_gives_what_it_has(
        [Values("compare", "sensitivity", "estimators", "staff", "roster", "overall", "cover")] string study
    )
    {
        var scenario = Day.Read();
        var goal = new StaffingGoal(Target.Parse("meanWait<=0.02", scenario)) { Interval = 1 };

        (RunResult result, Summary summary) = study switch
        {
            "compare" when Simulator.Compare(scenario, null, options) is var found => (
                found.Result,
                found.Summarize(scenario)
            ),
            "sensitivity" when Simulator.Sensitivity(Day, null, options) is var found => (
                found.Result,
                found.Summarize(scenario)
            ),
            "estimators"
                when Simulator.CompareEstimators(Day.With("run.replications", "200").Read(), options) is var found => (
                found.Result,
                found.Summarize()
            ),
            "staff" when Simulator.Staff(scenario, goal, options) is var found => (
                found.Result,
                found.Summarize(Day, scenario, goal)
            ),
            _ when (
                    study == "cover"
                        ? scenario.Cover([1, 2, 2, 1], goal, options)
                        : Simulator.Roster(scenario, goal, study == "overall", options)
                )
                    is var found => (found.Result, found.Summarize(Day, scenario, goal)),
            _ => default,
        };

        Assert.That(result.StoppedBy, Is.EqualTo(StopReason.Interrupt));
        Assert.That(summary.Passages, Is.Not.Empty);
        Assert.That(() => summary.Files.ToList().ForEach(file => file.WriteTo(Stream.Null)), Throws.Nothing);
    }

    [Test]
    public void A_sweep_is_left_incomplete() =>
        Assert.That(Simulator.Sweep(Day, ["servers=3,4"], options).IsComplete, Is.False);

    [Test]
    public void A_fit_and_a_report_throw([Values] bool isFit)
    {
        string log = Write("time\n" + string.Join('\n', Enumerable.Range(0, 100).Select(i => i * i)), "log.csv");
        var scenario = Day.With("run.precision", "0.5").Read();

        Assert.That(
            () =>
                isFit
                    ? Simulator.Fit(new FitOptions(log), options)
                    : (object)Simulator.Report(scenario, Simulator.Run(scenario), null, options),
            Throws.InstanceOf<OperationCanceledException>()
        );
    }

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => stop.Cancel();
    }
}
