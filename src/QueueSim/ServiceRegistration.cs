using Microsoft.Extensions.DependencyInjection;

namespace QueueSim;

/// <summary>Puts QueueSim into a host's container.</summary>
public static class ServiceRegistration
{
    /// <summary>Registers the <see cref="Simulator"/> and the built-in plug-ins.</summary>
    public static IServiceCollection AddQueueSim(this IServiceCollection services) => services.AddSingleton<Simulator>();
}
