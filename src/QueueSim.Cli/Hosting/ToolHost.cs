using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace QueueSim.Cli.Hosting;

/// <summary>The generic host, which supplies the simulator and the log, and hears Ctrl-C and SIGTERM.</summary>
internal sealed class ToolHost : IDisposable
{
    private readonly Task<IHost> starting;
    private readonly CancellationTokenSource stopping = new();
    private PosixSignalRegistration? secondInterrupt;

    public ToolHost(bool verbose)
    {
        Log = verbose ? CreateLog() : null;
        starting = Task.Factory.StartNew(Start, TaskCreationOptions.LongRunning);
    }

    public Simulator Simulator => Started.Services.GetRequiredService<Simulator>();

    /// <summary>Null unless the user asked for a log, so that a quiet run does not set one up.</summary>
    public ILogger? Log { get; }

    public CancellationToken Stopping => stopping.Token;

    private IHost Started => starting.GetAwaiter().GetResult();

    public void Dispose()
    {
        Started.Dispose();
        secondInterrupt?.Dispose();
        stopping.Dispose();
    }

    private static Logger CreateLog() =>
        new LoggerConfiguration()
            .MinimumLevel.Debug()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .WriteTo.Console(
                outputTemplate: "[{Timestamp:HH:mm:ss.fff}] {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose
            )
            .CreateLogger();

    private IHost Start()
    {
        // The empty builder reads no settings from files or the environment: a scenario and its flags say everything.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddQueueSim();
        builder.Services.Configure<ConsoleLifetimeOptions>(options => options.SuppressStatusMessages = true);
        if (Log is not null)
        {
            builder.Services.AddSerilog(Log, dispose: true);
        }

        IHost host = builder.Build();
        host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.Register(Stop);
        host.Start();
        return host;
    }

    /// <summary>Not every step can stop early, so a second Ctrl-C leaves at once.</summary>
    private void Stop()
    {
        secondInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ =>
            Environment.Exit(ExitCode.Interrupted)
        );
        stopping.Cancel();
    }
}
