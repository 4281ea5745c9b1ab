using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimators.QuasiRandom;

/// <summary>
/// Randomised quasi-Monte Carlo: a unit's paths are the points of a lattice, shifted at random and folded by the
/// baker's map (L'Ecuyer and Lemieux 2000).
/// </summary>
internal sealed class LatticeEstimator : IEstimator
{
    public string Name => "rqmc";

    public Stage Stage => Stage.Sampling;

    public Features ValidFor => FeatureSets.AnyUseOfUniforms | Features.Autocorrelation | Features.GapCorrelation;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model.Horizon is SteadyState ? "it needs a finite horizon" : null;

    public Plan Apply(Plan plan, PlanningContext context)
    {
        // Long replications have too many dimensions for a large lattice to be worth its least run.
        double customers = context.Scenario.Policies.Max(policy => Theory.Traffic.Of(policy.Model).ExpectedCustomers);
        var first = context.Scenario.Policies[0].Model;
        return plan with
        {
            Sampling = new Points(
                context.UnitSize(customers < 200 ? 251 : 31),
                first.Classes[0].Name,
                first.Stations[first.Classes[0].Entry].Name
            ),
        };
    }

    /// <summary>
    /// The best dimensions go to the first class's arrivals, and to its service at its first station.
    /// </summary>
    private sealed record Points(int Count, string Class, string Station) : Sampling
    {
        public override int Size => Count;

        // The plain uniforms are the shift.
        public override bool SharesUniforms => true;

        public override IUniformShaper CreateShaper() => new Shaper(this, Lattice.OfSize(Count));
    }

    private sealed class Shaper(Points points, Lattice lattice) : IUniformShaper
    {
        private const double Least = 1.0 / (1L << 53);

        private StreamKey key;
        private int point;

        public void Begin(StreamKey path, int member) => (key, point) = (path.Child("lattice"), member);

        public void Shape(Source source, long first, Span<double> uniforms)
        {
            bool isLeading =
                source.Class == points.Class
                && source.Visit == 0
                && (source.Station.Length == 0 || source.Station == points.Station);
            var (dimension, step) = !isLeading
                ? (long.MaxValue, 0)
                : source.Purpose switch
                {
                    Purpose.RateFactor when first == 0 => (0, lattice.Generators.Length),
                    Purpose.Count when first == 0 => (1, lattice.Generators.Length),
                    Purpose.Service => (2 + 2 * first, 2),
                    Purpose.Gap => (3 + 2 * first, 2),
                    _ => (long.MaxValue, 0),
                };

            // The other dimensions each get a z at random, which keeps them stratified one by one.
            var others = key.Child(source.Id);
            for (int i = 0; i < uniforms.Length; i++, dimension += step)
            {
                int z =
                    dimension < lattice.Generators.Length
                        ? lattice.Generators[dimension]
                        : lattice.Candidates[(int)(others[first + i] * lattice.Candidates.Length)];
                double shifted = uniforms[i] + (double)(point * z) / points.Count;
                uniforms[i] = Math.Clamp(1 - Math.Abs(2 * (shifted - Math.Floor(shifted)) - 1), Least, 1 - Least);
            }
        }
    }
}
