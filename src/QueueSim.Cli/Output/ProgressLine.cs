using QueueSim.Estimation;
using Serilog;
using Spectre.Console;

namespace QueueSim.Cli.Output;

/// <summary>
/// A progress bar on standard error. It shows only on a terminal, only once the work has proved long, and leaves no
/// trace.
/// </summary>
internal sealed class ProgressLine : IProgress<RunProgress>, IDisposable
{
    private const int MillisecondsBeforeShowing = 700;
    private const int MillisecondsBetweenFrames = 150;

    private readonly ManualResetEventSlim finished = new();
    private readonly ILogger? log;
    private readonly Thread? painter;
    private volatile Status status = new("Working", 0);

    /// <summary>With a log, progress goes there instead, since the two would overwrite each other.</summary>
    public ProgressLine(Terminal terminal, ILogger? log = null)
    {
        this.log = log;
        if (log is null && terminal.ShowsProgress)
        {
            painter = new Thread(() =>
            {
                if (!finished.Wait(MillisecondsBeforeShowing))
                {
                    Paint();
                }
            })
            {
                IsBackground = true,
            };
            painter.Start();
        }
    }

    public void Report(RunProgress value) =>
        Report(
            value is { Stage: { } stage, Customers: 0 }
                ? stage
                : (value.Stage is null ? "" : value.Stage + ": ") + Words.Count(value.Customers, "customer"),
            value.Fraction
        );

    public void Report(string text, double fraction)
    {
        status = new Status(text, double.IsFinite(fraction) ? Math.Clamp(fraction, 0, 0.99) : 0);
        log?.Debug("{Text}, {Fraction:P0} done", text, fraction);
    }

    /// <summary>For work that reports only the share that it has done.</summary>
    public IProgress<double> Step(string text) => new NamedStep(this, text);

    public void Dispose()
    {
        finished.Set();
        painter?.Join();
        finished.Dispose();
    }

    private void Paint()
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        console
            .Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new ProgressBarColumn { Width = 30 }, new PercentageColumn(), new TaskDescriptionColumn())
            .Start(display =>
            {
                ProgressTask task = display.AddTask("Working", maxValue: 1);
                do
                {
                    (task.Description, task.Value) = (Markup.Escape(status.Text), status.Fraction);
                    display.Refresh();
                } while (!finished.Wait(MillisecondsBetweenFrames));
            });
    }

    private sealed record Status(string Text, double Fraction);

    private sealed class NamedStep(ProgressLine line, string text) : IProgress<double>
    {
        public void Report(double value) => line.Report(text, value);
    }
}
