using Microsoft.Extensions.DependencyInjection;
using QueueSim.Estimation.Planning;
using QueueSim.Estimators;
using QueueSim.Simulation;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;
using QueueSim.Simulation.Recursions;

namespace QueueSim;

/// <summary>Puts QueueSim into a host's container.</summary>
public static class ServiceRegistration
{
    /// <summary>
    /// Registers the <see cref="Simulator"/>, its engines and the built-in plug-ins. It also uses every other
    /// <see cref="IEstimator"/>, <see cref="Discipline"/> and <see cref="IDispatchRule"/> in the container.
    /// </summary>
    public static IServiceCollection AddQueueSim(this IServiceCollection services)
    {
        if (services.Any(service => service.ServiceType == typeof(Simulator)))
        {
            return services;
        }

        // Factories and instances spare the container its reflection, which would show in the time to start.
        services.AddSingleton(provider => new ServiceRules(
            [.. ServiceRules.BuiltInDisciplines, .. provider.GetServices<Discipline>()],
            [.. DispatchRule.BuiltIn, .. provider.GetServices<IDispatchRule>()]
        ));
        services.AddSingleton(provider => new CalendarEngine(provider.GetRequiredService<ServiceRules>(), new()));

        // For an instance that is asked for twice, the container would compile an accessor.
        services.AddSingleton(_ => new LindleyEngine());
        services.AddSingleton<IEstimator>(new AutoEstimator());
        services.AddSingleton<IEstimator>(new RawEstimator());
        services.AddSingleton<IEstimator>(provider => new LindleyEstimator(
            provider.GetRequiredService<LindleyEngine>()
        ));
        foreach (var estimator in BuiltInEstimators.All)
        {
            services.AddSingleton(estimator);
        }

        return services.AddSingleton(provider => new Simulator(provider));
    }
}
