using System.Runtime.CompilerServices;
using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimators.Stratification;

/// <summary>
/// Gives every unit its fair share of light and heavy replications (Ross, Simulation, 9.4): in proportion, or by
/// Neyman's rule from a pilot.
/// </summary>
internal sealed class StratifiedEstimator(bool allocates) : IEstimator
{
    public const int StrataCount = 16;
    private const int PilotStrata = 8;
    private const int PilotReplications = 48;

    // All of a run's measures and policies take the allocation of the first, so that they share their paths.
    private readonly ConditionalWeakTable<Scenario, double[]> allocations = [];

    public string Name => allocates ? "stratifiedNeyman" : "stratified";

    public Stage Stage => Stage.Sampling;

    public Features ValidFor => FeatureSets.AnyUseOfUniforms;

    public static string? WhyNoStrata(QueueModel model) =>
        model.Horizon is SteadyState ? "it needs a finite horizon"
        : Direction.Of(model) is null ? "neither the first class's arrivals nor its service is random"
        : null;

    public string? WhyNot(Plan plan, PlanningContext context) => WhyNoStrata(plan.Model);

    public Plan Apply(Plan plan, PlanningContext context)
    {
        var direction = Direction.Of(plan.Model)!;
        plan = plan with { Model = direction.Model };
        int size = context.UnitSize(allocates ? 2 * StrataCount : StrataCount);
        return plan with
        {
            Sampling =
                allocates && size >= 2 * PilotStrata
                    ? new Strata(
                        direction,
                        allocations.GetValue(context.Scenario, _ => Allocate(plan, direction, context, size))
                    )
                    : Strata.Equal(direction, size),
        };
    }

    /// <summary>
    /// Each stratum gets one path, and the others go where the spread is largest. A stratum's paths then slice it
    /// further.
    /// </summary>
    private static double[] Allocate(Plan plan, Direction direction, PlanningContext context, int size)
    {
        long customers = (long)(PilotReplications * Math.Max(Traffic.Of(plan.Model).ExpectedCustomers, 1));
        double[] spreads = new double[PilotStrata];
        for (int stratum = 0; stratum < PilotStrata; stratum++)
        {
            var alone = new Strata(direction, [(double)stratum / PilotStrata, (stratum + 1.0) / PilotStrata]);
            spreads[stratum] = context.Pilot(plan with { Sampling = alone }, customers)
                is { Value: > 0, StandardError: < double.MaxValue } pilot
                ? pilot.StandardError
                : 0;
        }

        int[] paths = [.. spreads.Select(_ => 1)];
        for (int given = PilotStrata; given < size; given++)
        {
            paths[
                Enumerable
                    .Range(0, PilotStrata)
                    .MaxBy(stratum =>
                        (spreads[stratum] + 0.1 * spreads.Average() + 1e-100)
                        / Math.Sqrt(paths[stratum] * (paths[stratum] + 1.0))
                    )
            ]++;
        }

        return
        [
            .. paths.SelectMany(
                (count, stratum) =>
                    Enumerable.Range(0, count).Select(slice => (stratum + (double)slice / count) / PilotStrata)
            ),
            1,
        ];
    }
}
