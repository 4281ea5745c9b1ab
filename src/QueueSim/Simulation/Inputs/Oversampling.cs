using System.Runtime.InteropServices;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Inputs;

/// <summary>
/// The uniforms from <paramref name="From"/> up to <paramref name="To"/>, at a stream's first positions.
/// </summary>
internal sealed record UniformRange(double From, double To, long Positions)
{
    public bool Holds(long position, double uniform) => position < Positions && uniform >= From && uniform < To;
}

/// <summary>A uniform that a path takes in place of its own.</summary>
internal readonly record struct ForcedDraw(long Source, long Position, double Uniform);

/// <summary>
/// Importance sampling of some streams' rare uniforms, from a defensive mixture (Hesterberg 1995): with some chance one
/// uniform is moved into a rare range, and otherwise the path is left as it is. A path's weight follows from the
/// uniforms alone, so it holds for every policy, engine, sampling and measure, and is never much above 1.
/// </summary>
/// <param name="streams">The streams of one input: one for each visit that a customer may pay.</param>
/// <param name="ranges">The rare ranges. They may overlap.</param>
/// <param name="chances">The chance that a path has a uniform moved into each. They sum to less than 1.</param>
internal sealed class Oversampling(Source[] streams, UniformRange[] ranges, double[] chances)
{
    private const int Block = 256;

    private readonly long positions = ranges.Max(range => range.Positions);

    // Positive doubles are in the order of their bits, which can be searched a vector at a time.
    private readonly long leastBits = BitConverter.DoubleToInt64Bits(ranges.Min(range => range.From));
    private readonly long mostBits = BitConverter.DoubleToInt64Bits(ranges.Max(range => range.To));

    /// <summary>The chance that a path is left as it is.</summary>
    public double Unchanged { get; } = 1 - chances.Sum();

    public bool Covers(Source source) => Array.Exists(streams, stream => stream.Id == source.Id);

    /// <summary>
    /// What a uniform adds to the likelihood of its path under the mixture, over that under the model.
    /// </summary>
    public double Boost(long position, double uniform)
    {
        double boost = 0;
        for (int index = 0; index < ranges.Length; index++)
        {
            var range = ranges[index];
            double size = (range.To - range.From) * range.Positions * streams.Length;
            boost += range.Holds(position, uniform) ? chances[index] / size : 0;
        }

        return boost;
    }

    /// <summary>The uniform that all of a unit's paths have moved, if any.</summary>
    public ForcedDraw? Choose(StreamKey unit)
    {
        var key = unit.Child("oversampling").Child(streams[0].Id);
        double left = key[0];
        for (int index = 0; index < ranges.Length; index++)
        {
            if ((left -= chances[index]) < 0)
            {
                var (from, to, count) = ranges[index];
                double uniform = Math.Clamp(
                    from + (to - from) * key[1],
                    Math.BitIncrement(from),
                    Math.BitDecrement(to)
                );
                return new(streams[(int)(key[2] * streams.Length)].Id, (long)(key[3] * count), uniform);
            }
        }

        return null;
    }

    /// <summary>A path's likelihood under the model, over that under the mixture.</summary>
    public double LikelihoodRatio(PathInputs path, CancellationToken cancellation)
    {
        Span<double> buffer = stackalloc double[Block];
        double mixture = Unchanged;
        foreach (var stream in streams)
        {
            for (long first = 0; first < positions; first += Block)
            {
                cancellation.ThrowIfCancellationRequested();
                var uniforms = buffer[..(int)Math.Min(Block, positions - first)];
                path.Fill(stream, first, uniforms);
                var bits = MemoryMarshal.Cast<double, long>(uniforms);
                for (int at = 0; bits[at..].IndexOfAnyInRange(leastBits, mostBits) is >= 0 and int ahead; at++)
                {
                    at += ahead;
                    mixture += Boost(first + at, uniforms[at]);
                }
            }
        }

        return 1 / mixture;
    }
}
