using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace QueueSim.Cli.Hosting;

/// <summary>The generic host, which supplies the simulator and the log, beside the listener for signals.</summary>
internal sealed class ToolHost : IDisposable
{
    private readonly Task<IHost> starting;

    public ToolHost(bool verbose, TextWriter error)
    {
        Log = verbose ? CreateLog() : null;
        starting = Task.Factory.StartNew(Start, TaskCreationOptions.LongRunning);
        Interruption = new Interruption(error);
    }

    public Simulator Simulator => Started.Services.GetRequiredService<Simulator>();

    /// <summary>Null unless the user asked for a log, so that a quiet run does not set one up.</summary>
    public ILogger? Log { get; }

    public Interruption Interruption { get; }

    private IHost Started => starting.GetAwaiter().GetResult();

    public void Dispose()
    {
        Started.Dispose();
        Interruption.Dispose();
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
        if (Log is not null)
        {
            builder.Services.AddSerilog(Log, dispose: true);
        }

        return builder.Build();
    }
}
