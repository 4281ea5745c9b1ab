using QueueSim.Estimation.Planning;

namespace QueueSim.Estimators;

/// <summary>The plug-ins that need nothing from the container.</summary>
internal static class BuiltInEstimators
{
    public static IReadOnlyList<IEstimator> All { get; } =
    [
        new AntitheticEstimator(),
    ];
}
