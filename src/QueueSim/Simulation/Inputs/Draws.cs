using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Inputs;

/// <summary>
/// The values that one source gives a path, by position. They are drawn ahead in blocks, and recent ones are kept.
/// </summary>
internal sealed class Draws(PathInputs inputs, Source source, Law? law) : IUniformSource
{
    private const int Kept = 512;
    private const int LargestBlock = 128;
    private const int SmallestBlock = 16;

    // Matching a correlation takes a numerical search, which all paths share.
    private static readonly ConditionalWeakTable<Law, ArtaProcess> Processes = [];

    private readonly ArtaProcess? process = law is { Autocorrelation: not 0 }
        ? Processes.GetValue(law, l => new(l.Distribution, l.Autocorrelation))
        : null;
    private readonly Func<IUniformSource, double>? sampler = law is { Method: not "inversion" }
        ? law.Distribution.Sampler(law.Method)
        : null;
    private readonly RandomStream stream = new(0);
    private double[] ring = [];
    private long keptFrom,
        keptTo,
        position;
    private double processState = double.NaN;

    /// <summary>What ties the values to their customers' gaps, if anything does.</summary>
    public GapLink? Link { get; set; }

    /// <summary>
    /// Whether a value is its own uniform's quantile and nothing more, so that many can be drawn in any arrangement.
    /// </summary>
    public bool IsPlainInversion => inputs.IsPlain && process is null && sampler is null && law?.Sequence is null;

    /// <summary>
    /// The value at a position. Correlated values depend on those before, so they come in the order asked for.
    /// </summary>
    public double this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Read(process is null ? index : position++);
    }

    public double Next() => Read(position++);

    double IUniformSource.NextUniform() => Next();

    public void Rewind() => (keptFrom, keptTo, position, processState) = (0, 0, 0, double.NaN);

    /// <summary>Writes the values from a position on. Correlated ones must be asked for in order.</summary>
    public void Fill(long first, Span<double> values)
    {
        if (law?.Sequence is { } sequence)
        {
            var rowOf = inputs.RowsFor(source, sequence.Count);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = sequence[rowOf?.Invoke(first + i) ?? (int)((first + i) % sequence.Count)];
            }
        }
        else if (law is { IsConstant: true })
        {
            values.Fill(law.Distribution.Minimum);
        }
        else if (process is not null)
        {
            inputs.Fill(source, first, values);
            process.Correlate(values, ref processState);
        }
        else if (sampler is not null && !inputs.IsOversampled(source))
        {
            // Such a method takes any number of uniforms, so each value gets a stream of its own. Oversampling
            // reaches the tail only by inversion, which gives the same law.
            var key = inputs.Key.Child(source.Id);
            for (int i = 0; i < values.Length; i++)
            {
                stream.Restart(key.Child(first + i));
                values[i] = sampler(stream);
            }
        }
        else
        {
            inputs.Fill(source, first, values);
            Link?.Correlate(inputs, first, values);
            law?.Distribution.Transform(values);
        }
    }

    /// <summary>The value at a position, of a law that is not autocorrelated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Read(long index) =>
        index >= keptTo || index < keptFrom ? Fetch(index) : ring.At((int)index & (Kept - 1));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double Fetch(long index)
    {
        if (index < keptFrom || index >= keptTo + LargestBlock)
        {
            // A source that few customers reach would waste whole blocks.
            double value = 0;
            Fill(index, new Span<double>(ref value));
            if (index >= keptTo)
            {
                keptFrom = keptTo = index / LargestBlock * LargestBlock;
            }

            return value;
        }

        if (ring.Length == 0)
        {
            ring = new double[Kept];
        }

        while (keptTo <= index)
        {
            // Blocks start small, for short replications, and double.
            int size = (int)Math.Clamp(keptTo, SmallestBlock, LargestBlock);
            Fill(keptTo, ring.AsSpan((int)(keptTo & (Kept - 1)), size));
            keptTo += size;
            keptFrom = Math.Max(keptFrom, keptTo - Kept);
        }

        return ring[index & (Kept - 1)];
    }
}
