using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimators.Stratification;

/// <summary>A unit that has a path in each of some slices of a direction's law.</summary>
/// <param name="Direction">What is sliced.</param>
/// <param name="Edges">Path k lies between the quantiles of edge k and edge k + 1.</param>
internal sealed record Strata(Direction Direction, double[] Edges) : Sampling
{
    public override int Size => Edges.Length - 1;

    public static Strata Equal(Direction direction, int count) =>
        new(direction, [.. Enumerable.Range(0, count + 1).Select(edge => (double)edge / count)]);

    public override double Weight(int member) => (Edges[member + 1] - Edges[member]) / (Edges[^1] - Edges[0]);

    public override IUniformShaper CreateShaper() => new Shaper(Direction, Edges);

    public bool Equals(Strata? other) =>
        other is not null && Direction.HasPartsOf(other.Direction) && Edges.AsSpan().SequenceEqual(other.Edges);

    public override int GetHashCode() => Edges.Length;

    /// <summary>
    /// Slides the scores along the direction until their sum lies in the path's slice. What is across the direction
    /// stays as it was.
    /// </summary>
    private sealed class Shaper(Direction direction, double[] edges) : IUniformShaper
    {
        private readonly double[][] shaped = direction.CreateBuffers();

        public void Begin(StreamKey path, int member)
        {
            for (int part = 0; part < shaped.Length; part++)
            {
                path.Child(direction.Parts[part].Source.Id).Fill(0, shaped[part]);
            }

            double sum = direction.Project(shaped),
                share = Interpolation.Between(edges[member], edges[member + 1], NormalScore.Cdf(sum));
            double shift = NormalScore.Quantile(Math.Clamp(share, 1e-16, 1 - 1e-16)) - sum;
            for (int part = 0; part < shaped.Length; part++)
            {
                for (int i = 0; i < shaped[part].Length; i++)
                {
                    shaped[part][i] += shift * direction.Parts[part].Weights[i];
                }

                NormalScore.Cdf(shaped[part]);
            }
        }

        public void Shape(Source source, long first, Span<double> uniforms)
        {
            for (int part = 0; part < shaped.Length; part++)
            {
                if (direction.Parts[part].Source.Id == source.Id && first < shaped[part].Length)
                {
                    shaped[part]
                        .AsSpan((int)first, Math.Min(uniforms.Length, shaped[part].Length - (int)first))
                        .CopyTo(uniforms);
                }
            }
        }
    }
}
