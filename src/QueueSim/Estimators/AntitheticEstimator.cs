using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimators;

/// <summary>Pairs each path with its mirror image, in which every uniform u is 1 − u (Ross, Simulation, 9.1).</summary>
internal sealed class AntitheticEstimator : IEstimator
{
    public string Name => "antithetic";

    public Stage Stage => Stage.Sampling;

    public Features ValidFor => FeatureSets.AnyUseOfUniforms | Features.Autocorrelation | Features.GapCorrelation;

    public string? WhyNot(Plan plan, PlanningContext context) => null;

    public Plan Apply(Plan plan, PlanningContext context) => plan with { Sampling = new Pairs() };

    private sealed record Pairs : Sampling
    {
        public override int Size => 2;

        public override bool SharesUniforms => true;

        public override IUniformShaper CreateShaper() => new Mirror();
    }

    private sealed class Mirror : IUniformShaper
    {
        private bool mirrors;

        public void Begin(StreamKey path, int member) => mirrors = member == 1;

        public void Shape(Source source, long first, Span<double> uniforms)
        {
            for (int i = 0; mirrors && i < uniforms.Length; i++)
            {
                uniforms[i] = 1 - uniforms[i];
            }
        }
    }
}
