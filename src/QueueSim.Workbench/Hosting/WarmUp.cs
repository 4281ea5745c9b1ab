using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Scenarios;
using QueueSim.Workbench.Diagrams;
using QueueSim.Workbench.Files;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Hosting;

/// <summary>
/// Most of a first run goes on compiling code that is met for the first time. So while the browser starts, one thread
/// begins a few unlike examples and throws the results away. Nothing waits for it.
/// </summary>
internal static class WarmUp
{
    private static readonly string[] Unlike = ["call-centre.json", "call-centre-day.json", "cross-training.json"];

    public static void Start(Simulator simulator, CancellationToken cancellation) =>
        Task.Factory.StartNew(
            () => Array.ForEach(Unlike, name => Begin(simulator, name, cancellation)),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    private static void Begin(Simulator simulator, string example, CancellationToken cancellation)
    {
        Scenario scenario = ScenarioDocument.Parse(Examples.TextOf(example)).With("run.precision", "0.5").Read();
        RunResult result = simulator.Run(scenario, new() { Threads = 1, Cancellation = cancellation });
        _ = (result.Summarize(scenario).Passages, Picture.Of(result.Figures(scenario, [])));
        DiagramLayout.Of(Network.Of(scenario.Policies[0].Model));
    }
}
