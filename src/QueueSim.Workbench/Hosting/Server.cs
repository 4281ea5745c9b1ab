using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.DataProtection;
using QueueSim.Model;
using QueueSim.Workbench.Common;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;
using QueueSim.Workbench.Running;
using QueueSim.Workbench.Screens;

namespace QueueSim.Workbench.Hosting;

/// <summary>The web server, on the loopback address alone.</summary>
public sealed class Server : IAsyncDisposable
{
    // A tab sends back all that it keeps, in one message: the scenario, and its history.
    private const int MostMessageBytes = 32 << 20;

    private readonly WebApplication app;

    private Server(WebApplication app, Uri address) => (this.app, Address) = (app, address);

    /// <summary>The address to open, with its token.</summary>
    public Uri Address { get; }

    /// <exception cref="InputException">The port cannot be used.</exception>
    public static async Task<Server> Start(Folder folder, int port)
    {
        // The empty builder reads no settings, so neither a file nor a variable can make it listen elsewhere.
        var builder = WebApplication.CreateEmptyBuilder(
            new()
            {
                ApplicationName = typeof(Server).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        builder.WebHost.UseKestrelCore().UseStaticWebAssets();
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, port));
        builder.Logging.AddSimpleConsole().SetMinimumLevel(LogLevel.Error);
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);
        AddServices(builder.Services, folder);

        WebApplication app = builder.Build();
        var guard = new Guard();
        app.Use(guard.Admit);
        app.UseStaticFiles();
        app.UseRouting();
        app.UseAntiforgery();
        app.MapRazorComponents<Page>()
            .AddInteractiveServerRenderMode(options => options.ContentSecurityFrameAncestorsPolicy = null);
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new InputException($"--port: port {port} is in use or not allowed. Choose another, or leave it out.");
        }

        WarmUp.Start(app.Services.GetRequiredService<Simulator>(), app.Lifetime.ApplicationStopping);
        return new(app, new Uri($"{app.Urls.Single()}/{guard.Token}/"));
    }

    public Task WaitForShutdown(CancellationToken cancellation) => app.WaitForShutdownAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await app.StopAsync();
        await app.DisposeAsync();
    }

    private static void AddServices(IServiceCollection services, Folder folder)
    {
        services.AddRouting();
        services
            .AddRazorComponents()
            .AddInteractiveServerComponents()
            .AddHubOptions(hub => hub.MaximumReceiveMessageSize = MostMessageBytes);
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(1));

        // By default the framework would keep its keys in the user's home folder.
        services.AddDataProtection().AddKeyManagementOptions(keys => keys.XmlRepository = new KeysInMemory());
        services.AddSingleton(folder).AddSingleton(new Simulator());

        // Each tab has its own.
        services.AddScoped<Tab>().AddScoped<Editor>().AddScoped<LiveRun>();
    }
}
