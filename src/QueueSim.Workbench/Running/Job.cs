using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Workbench.Running;

/// <summary>
/// Long work of which only the latest counts: starting it again cancels it, and drops what it would have given. It is
/// started on the tab's own thread, and all that it reports comes back there.
/// </summary>
public sealed class Job : IDisposable
{
    private Attempt? current;

    public event Action? Changed;

    public bool IsRunning => current is not null;

    public bool WasStopped { get; private set; }

    public RunProgress? Progress { get; private set; }

    /// <summary>Why it last failed. They stay until a step succeeds, so that they do not blink as one types.</summary>
    public IReadOnlyList<InputProblem> Faults { get; private set; } = [];

    public void Start(Func<Attempt, Task> work) => _ = Run(work);

    /// <summary>Has those who follow the job look again.</summary>
    public void Announce() => Changed?.Invoke();

    /// <summary>Ends the work early, and keeps what it has found so far.</summary>
    public void Stop()
    {
        WasStopped = IsRunning;
        current?.Cancel();
    }

    public void Dispose()
    {
        current?.Cancel();
        current = null;
    }

    private async Task Run(Func<Attempt, Task> work)
    {
        current?.Cancel();
        using var attempt = new Attempt(this);
        (current, Progress, WasStopped) = (attempt, null, false);
        Changed?.Invoke();
        IReadOnlyList<InputProblem> faults = [];
        try
        {
            await work(attempt);
        }
        catch (OperationCanceledException) { }
        catch (InputException refusal)
        {
            faults = refusal.Problems;
        }
        catch (Exception defect)
        {
            // Nobody awaits this task, so the page would otherwise wait for ever.
            await Console.Error.WriteLineAsync(defect.ToString());
            faults = [new($"QueueSim met a fault of its own, which the terminal describes: {defect.Message}")];
        }

        if (current == attempt)
        {
            (current, Faults) = (null, faults);
            Changed?.Invoke();
        }
    }

    /// <summary>One start of a job.</summary>
    public sealed class Attempt : IDisposable
    {
        private readonly Job job;
        private readonly CancellationTokenSource cancellation = new();

        internal Attempt(Job job)
        {
            this.job = job;
            Options = new()
            {
                Cancellation = cancellation.Token,
                Progress = Reporter<RunProgress>(progress => job.Progress = progress),
            };
        }

        public RunOptions Options { get; }

        /// <summary>Does a step on another thread, and then shows its outcome, unless a later start has come.</summary>
        public async Task<T> Do<T>(Func<T> step, Action<T>? show = null)
        {
            cancellation.Token.ThrowIfCancellationRequested();

            // A simulation blocks its thread, and the pool has few to spare for the page.
            T outcome = await Task.Factory.StartNew(
                step,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
            if (job.current != this)
            {
                throw new OperationCanceledException();
            }

            (job.Faults, job.Progress) = ([], null);
            show?.Invoke(outcome);
            job.Changed?.Invoke();
            return outcome;
        }

        /// <summary>Lets a step show something before it ends.</summary>
        public IProgress<T> Reporter<T>(Action<T> show) => new Progress<T>(value => Show(() => show(value)));

        /// <summary>Changes what the page shows, unless a later start has come.</summary>
        public void Show(Action change)
        {
            if (job.current == this)
            {
                change();
                job.Changed?.Invoke();
            }
        }

        public void Dispose() => cancellation.Dispose();

        internal void Cancel() => cancellation.Cancel();
    }
}
