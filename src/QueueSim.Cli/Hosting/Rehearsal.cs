using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Reporting;

namespace QueueSim.Cli.Hosting;

/// <summary>
/// Most of a short run goes on loading and compiling code that is met for the first time. So while the words and the
/// scenario are read, a spare core runs a tiny scenario and throws the result away. Nothing waits for it.
/// </summary>
internal static class Rehearsal
{
    public static void StartFor(string[] args)
    {
        if (
            Environment.ProcessorCount > 1
            && args is ["run" or "compare" or "plot" or "staff" or "estimators" or "sweep", ..]
        )
        {
            // A task, so that a fault in it cannot end the process.
            Task.Factory.StartNew(() => Perform(TextWriter.Null), TaskCreationOptions.LongRunning);
        }
    }

    public static void Perform(TextWriter output)
    {
        var model = QueueModel.Of(new PoissonArrivals(new ConstantRate(0.25)), new Law(new ExponentialDistribution(1)));
        var scenario = new Scenario
        {
            Policies = [new("rehearsal", model)],
            Measures = [new(MeasureKind.MeanWait)],
            Run = new() { Precision = 0.5 },
        };
        RunResult result = new Simulator().Run(scenario, new RunOptions { Threads = 1 });
        new Terminal(output, output).Print(result.Summarize(scenario).Passages);
    }
}
