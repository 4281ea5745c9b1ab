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
    private readonly IHost host;
    private PosixSignalRegistration? secondInterrupt;

    public ToolHost(bool verbose)
    {
        // The empty builder reads no settings from files or the environment: a scenario and its flags say everything.
        HostApplicationBuilder builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddQueueSim();
        builder.Services.Configure<ConsoleLifetimeOptions>(options => options.SuppressStatusMessages = true);
        Log = verbose ? AddLog(builder.Services) : null;
        host = builder.Build();
        Stopping = host.Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;

        // Not every step can stop early, so a second Ctrl-C leaves at once.
        Stopping.Register(() => secondInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, _ => Environment.Exit(ExitCode.Interrupted)));
        host.Start();
    }

    public Simulator Simulator => host.Services.GetRequiredService<Simulator>();

    /// <summary>Null unless the user asked for a log, so that a quiet run does not load one.</summary>
    public ILogger? Log { get; }

    public CancellationToken Stopping { get; }

    public void Dispose()
    {
        secondInterrupt?.Dispose();
        host.Dispose();
    }

    private static Logger AddLog(IServiceCollection services)
    {
        Logger log = new LoggerConfiguration()
            .MinimumLevel.Debug()
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            .WriteTo.Console(
                outputTemplate: "[{Timestamp:HH:mm:ss.fff}] {Message:lj}{NewLine}{Exception}",
                formatProvider: CultureInfo.InvariantCulture,
                standardErrorFromLevel: LogEventLevel.Verbose)
            .CreateLogger();
        services.AddSerilog(log, dispose: true);
        return log;
    }
}
