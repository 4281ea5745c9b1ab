using System.Runtime.ExceptionServices;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// Does numbered jobs on several threads and merges their results in order, so that the outcome does not depend on the
/// threads.
/// </summary>
internal sealed class OrderedWork<T>(long jobs, Func<long, T> work, Action<T> merge)
{
    private readonly object gate = new();
    private readonly Dictionary<long, (T? Result, ExceptionDispatchInfo? Fault)> finished = [];
    private long started,
        merged;
    private bool hasFault;

    /// <summary>If a job throws, those before it are merged, and then its exception is thrown here.</summary>
    public void Run(int threads)
    {
        // Finished results are held in memory, so no thread may run far ahead of a slow one.
        int lead = 2 * threads;
        var helpers = new Thread[(int)Math.Clamp(jobs, 1, Math.Max(threads, 1)) - 1];
        for (int i = 0; i < helpers.Length; i++)
        {
            (helpers[i] = new(() => Work(lead)) { IsBackground = true }).Start();
        }

        Work(lead);
        Array.ForEach(helpers, helper => helper.Join());
        if (finished.TryGetValue(merged, out var first))
        {
            first.Fault!.Throw();
        }
    }

    private void Work(int lead)
    {
        while (TakeJob(lead) is { } job)
        {
            (T?, ExceptionDispatchInfo?) outcome;
            try
            {
                outcome = (work(job), null);
            }
            catch (Exception fault)
            {
                outcome = (default, ExceptionDispatchInfo.Capture(fault));
            }

            lock (gate)
            {
                finished[job] = outcome;
                hasFault |= outcome.Item2 is not null;
                MergeFinished();
                Monitor.PulseAll(gate);
            }
        }
    }

    private void MergeFinished()
    {
        try
        {
            while (finished.TryGetValue(merged, out var next) && next.Fault is null)
            {
                merge(next.Result!);
                finished.Remove(merged++);
            }
        }
        catch (Exception fault)
        {
            // On a helper's thread it would end the process.
            (finished[merged], hasFault) = ((default, ExceptionDispatchInfo.Capture(fault)), true);
        }
    }

    private long? TakeJob(int lead)
    {
        lock (gate)
        {
            while (!hasFault && started < jobs && started >= merged + Math.Max(lead, 1))
            {
                Monitor.Wait(gate);
            }

            return hasFault || started == jobs ? null : started++;
        }
    }
}
