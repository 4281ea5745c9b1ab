using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Workbench.Running;

/// <summary>Runs of their own that give something to show before a long run does. None feeds its answer.</summary>
internal static class ShortRuns
{
    private const long FewCustomers = 16_000;
    private const long FewReplications = 32;

    private static readonly TimeSpan LongestLook = TimeSpan.FromSeconds(0.6);
    private static readonly long[] Fractions = [729, 81, 9];

    /// <summary>
    /// Plain averages for one policy, from a whole run with its own warm-up and intervals. The first round of all
    /// policies, with their estimators, can take seconds. Null if this is slow too, or is refused.
    /// </summary>
    public static RunResult? FirstLook(Simulator simulator, Scenario scenario, int policy, RunOptions options)
    {
        Policy shown = scenario.Policies.ElementAtOrDefault(policy) ?? scenario.Policies[0];
        bool isSteady = shown.Model.Horizon is SteadyState;
        RunSettings run = scenario.Run with
        {
            Customers = isSteady ? Math.Min(FewCustomers, scenario.Run.Customers ?? long.MaxValue) : null,
            Replications = isSteady ? null : Math.Min(FewReplications, scenario.Run.Replications ?? long.MaxValue),
        };
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        patience.CancelAfter(LongestLook);
        try
        {
            return FirstRound(
                simulator,
                scenario with
                {
                    Policies = [shown],
                    Estimator = "raw",
                    Window = null,
                    Run = run,
                },
                patience.Token
            );
        }
        catch (Exception error) when (error is InputException or OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>
    /// The estimates of a run's first whole round, without what would follow it, such as a fit's error.
    /// </summary>
    /// <exception cref="OperationCanceledException">It was cancelled before then.</exception>
    public static RunResult FirstRound(Simulator simulator, Scenario scenario, CancellationToken cancellation)
    {
        using var enough = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var first = new FirstReport(enough);
        try
        {
            RunResult last = simulator.Run(scenario, new() { Cancellation = enough.Token, Interim = first });
            cancellation.ThrowIfCancellationRequested();
            return first.Result ?? last;
        }
        catch (OperationCanceledException) when (first.Result is not null)
        {
            return first.Result;
        }
    }

    /// <summary>
    /// A run of a fixed size has a single round, so these come first. They add an eighth to its work.
    /// </summary>
    public static IEnumerable<RunSettings> Before(RunSettings run) =>
        Fractions
            .Select(fraction =>
                run with
                {
                    Replications = run.Replications / fraction,
                    Customers = run.Customers / fraction,
                }
            )
            .Where(part => part.Replications > 4 * FewReplications || part.Customers > 4 * FewCustomers);

    private sealed class FirstReport(CancellationTokenSource enough) : IProgress<RunResult>
    {
        public RunResult? Result { get; private set; }

        public void Report(RunResult value)
        {
            Result ??= value;
            enough.Cancel();
        }
    }
}
