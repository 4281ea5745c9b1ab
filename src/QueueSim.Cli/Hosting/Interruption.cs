using System.Runtime.InteropServices;

namespace QueueSim.Cli.Hosting;

/// <summary>
/// What follows Ctrl-C or SIGTERM. The command is asked to stop, but not every step can hear that: a read from a pipe
/// may never return. So the process is ended after a while, or by a second Ctrl-C.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // With nothing to print, only the progress bar has to be cleared away.
    private static readonly TimeSpan ShortGrace = TimeSpan.FromSeconds(1);

    // Enough to print and save the largest results, and less than the 30 s after which Slurm kills a job.
    private static readonly TimeSpan LongGrace = TimeSpan.FromSeconds(20);

    // Standard error may be a pipe that nobody reads.
    private static readonly TimeSpan TimeForLastWords = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource ended = new();
    private readonly TextWriter error;
    private readonly PosixSignalRegistration[] signals;
    private volatile bool hasResults;
    private int heard;

    /// <summary>
    /// Listens at once, since the host starts in the background while the input is already being read.
    /// </summary>
    public Interruption(TextWriter error)
    {
        this.error = error;
        signals =
        [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, Hear),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, Hear),
            PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Hear),
        ];
    }

    public CancellationToken Token => stopping.Token;

    public void ExpectResults() => hasResults = true;

    // The token's source is left alive, since a signal may be on its way to it.
    public void Dispose()
    {
        ended.TrySetResult();
        Array.ForEach(signals, signal => signal.Dispose());
    }

    private void Hear(PosixSignalContext signal)
    {
        signal.Cancel = true;
        if (Interlocked.Increment(ref heard) == 1)
        {
            new Thread(Watch) { IsBackground = true }.Start();
            stopping.Cancel();
        }
        else if (signal.Signal == PosixSignal.SIGINT)
        {
            // Not SIGTERM, which timeout sends twice: to the process, and to its group.
            Leave();
        }
    }

    private void Watch()
    {
        if (!ended.Task.Wait(ShortGrace) && !(hasResults && ended.Task.Wait(LongGrace)))
        {
            Leave();
        }
    }

    private void Leave()
    {
        Task.Run(() => error.WriteLine("Interrupted.")).Wait(TimeForLastWords);
        Environment.Exit(ExitCode.Interrupted);
    }
}
