using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Stratification;

/// <summary>
/// Sorts independent replications into strata afterwards, and corrects for each having got more or less than its share.
/// That is regression on which side of each edge a replication falls, which also merges strata that have too few.
/// </summary>
internal sealed class PostStratifiedEstimator : IEstimator
{
    public string Name => "postStratified";

    public Stage Stage => Stage.Controls;

    public Features ValidFor => FeatureSets.AnyUseOfUniforms;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Sampling is Strata ? "the paths are stratified already"
        : plan.Measure.Kind.IsQuantile() ? "it needs a mean or a share"
        : StratifiedEstimator.WhyNoStrata(plan.Model);

    public Plan Apply(Plan plan, PlanningContext context)
    {
        var direction = Direction.Of(plan.Model)!;
        return plan with { Model = direction.Model, Controls = [.. plan.Controls, new Sides(direction)] };
    }

    private sealed record Sides(Direction Direction) : Probe
    {
        public override Observer CreateObserver(QueueModel model) => new Reader(Direction);
    }

    private sealed class Reader(Direction direction) : Observer(StratifiedEstimator.StrataCount - 1)
    {
        private readonly double[][] uniforms = direction.CreateBuffers();

        public override bool ReadsVisits => false;

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                for (int part = 0; part < uniforms.Length; part++)
                {
                    paths[path].ReadUniforms(direction.Parts[part].Source, 0, uniforms[part]);
                }

                double share = NormalScore.Cdf(direction.Project(uniforms));
                for (int column = 0; column < Columns; column++)
                {
                    double edge = (column + 1.0) / (Columns + 1);
                    Add(column, path, (share < edge ? 1 : 0) - edge);
                }
            }
        }
    }
}
