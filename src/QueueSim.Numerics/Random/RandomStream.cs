namespace QueueSim.Numerics.Random;

/// <summary>Reads the uniforms of a <see cref="StreamKey"/> in order. Not for several threads at once.</summary>
public sealed class RandomStream(StreamKey key) : IUniformSource
{
    private StreamKey key = key;
    private long position;

    /// <summary>The stream of a seed.</summary>
    public RandomStream(long seed)
        : this(StreamKey.FromSeed(seed)) { }

    /// <inheritdoc/>
    public double NextUniform() => key[position++];

    /// <summary>Writes the next uniforms.</summary>
    public void Fill(Span<double> uniforms)
    {
        key.Fill(position, uniforms);
        position += uniforms.Length;
    }

    /// <summary>Starts again at the beginning of another key's uniforms.</summary>
    public void Restart(StreamKey newKey) => (key, position) = (newKey, 0);
}
