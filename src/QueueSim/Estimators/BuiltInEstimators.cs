using QueueSim.Estimation.Planning;
using QueueSim.Estimators.Conditioning;
using QueueSim.Estimators.Controls;
using QueueSim.Estimators.HeavyTails;
using QueueSim.Estimators.Importance;
using QueueSim.Estimators.QuasiRandom;
using QueueSim.Estimators.Reweighting;
using QueueSim.Estimators.Stratification;

namespace QueueSim.Estimators;

/// <summary>The plug-ins that need nothing from the container.</summary>
internal static class BuiltInEstimators
{
    public static IReadOnlyList<IEstimator> All { get; } =
    [
        new AntitheticEstimator(),
        new ControlEstimator(),
        new LargestTermEstimator(),
        new LossConditioning(),
        new FoundConditioning(),
        new SojournConditioning(),
        new OvertimeConditioning(),
        new DrainConditioning(),
        new RenewalConditioning(),
        new StratifiedEstimator(allocates: false),
        new StratifiedEstimator(allocates: true),
        new PostStratifiedEstimator(),
        new NestedCountsEstimator(),
        new LatticeEstimator(),
        new ImportanceEstimator(),
        new ReweightingEstimator(),
    ];
}
