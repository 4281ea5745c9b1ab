using System.Diagnostics;
using QueueSim.Model;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// One run's limits and its account of the work done: the clock, the threads, the customers simulated, and the
/// progress.
/// </summary>
internal sealed class RunControl : IDisposable
{
    private const double DefaultSeconds = 60;

    // A run that has nothing to show at its time limit may go on for this long to get something.
    private const double GraceSeconds = 2;

    private readonly Scenario scenario;
    private readonly RunOptions options;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly CancellationTokenSource deadline;
    private readonly long[] customers;
    private double reportedAt;
    private bool hasResults;

    public RunControl(Scenario scenario, RunOptions options)
    {
        (this.scenario, this.options, customers) = (scenario, options, new long[scenario.Policies.Count]);
        MaxSeconds = scenario.Run.MaxSeconds ?? (scenario.Run.HasFixedSize ? double.PositiveInfinity : DefaultSeconds);
        deadline = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        Threads = scenario.Policies.Min(policy => Theory.Crowd.Threads(policy.Model, options.Threads));
        EndAt(MaxSeconds + GraceSeconds);
    }

    public double MaxSeconds { get; }

    public double Seconds => clock.Elapsed.TotalSeconds;

    public int Threads { get; }

    /// <summary>Ends at the time limit, or when the caller cancels.</summary>
    public CancellationToken Cancellation => deadline.Token;

    /// <summary>The shares of all the work that are expected to be done before and after the present round.</summary>
    public (double Before, double After) Expected { get; set; }

    public long CustomersOf(int policy) => customers[policy];

    public void Count(int policy, long simulated) => customers[policy] += simulated;

    /// <summary>There are estimates to print, so the time limit needs no more grace.</summary>
    public void HasResults()
    {
        if (!hasResults)
        {
            hasResults = true;
            EndAt(MaxSeconds);
        }
    }

    public void Report(double shareOfRound)
    {
        if (options.Progress is { } progress && Seconds > reportedAt + 0.1)
        {
            reportedAt = Seconds;
            progress.Report(
                new(
                    customers.Sum(),
                    Math.Max(
                        Expected.Before + shareOfRound * (Expected.After - Expected.Before),
                        Math.Min(Seconds / MaxSeconds, 1)
                    )
                )
            );
        }
    }

    public InputException InPolicy(int policy, InputException refusal) => InPolicy(scenario, policy, refusal);

    /// <summary>The same problems, with the policy named if there are several.</summary>
    public static InputException InPolicy(Scenario scenario, int policy, InputException refusal) =>
        scenario.Policies.Count == 1
            ? refusal
            : new([.. refusal.Problems.Select(problem => problem with { Policy = scenario.Policies[policy].Name })]);

    public void Dispose() => deadline.Dispose();

    private void EndAt(double seconds)
    {
        if (seconds <= Seconds)
        {
            deadline.Cancel();
        }
        else if (seconds < int.MaxValue / 1000)
        {
            deadline.CancelAfter(TimeSpan.FromSeconds(Math.Max(seconds - Seconds, 0)));
        }
    }
}
