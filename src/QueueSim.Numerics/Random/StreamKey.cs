namespace QueueSim.Numerics.Random;

/// <summary>
/// Names an endless sequence of uniforms, any of which can be read directly. Keys form a tree:
/// the children of one key, and the keys of neighbouring seeds, give unrelated sequences.
/// </summary>
public readonly record struct StreamKey
{
    private StreamKey(ulong bits) => Bits = bits;

    internal ulong Bits { get; }

    /// <summary>The uniform at a position. It lies in (0, 1), and one minus it is exact.</summary>
    public double this[long index] => CounterHash.Uniform(Bits + (ulong)index * CounterHash.Step);

    /// <summary>The root key for a seed.</summary>
    public static StreamKey FromSeed(long seed) => default(StreamKey).Child(seed);

    /// <summary>The key of a numbered part, such as a replication.</summary>
    public StreamKey Child(long number) =>
        new(CounterHash.Mix(CounterHash.Mix(Bits ^ 0xD1B54A32D192ED03) + (ulong)number * CounterHash.Step));

    /// <summary>The key of a named part. The same name gives the same key in every process.</summary>
    public StreamKey Child(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var key = Child(~(long)name.Length);
        foreach (char letter in name)
        {
            key = key.Child(letter);
        }

        return key;
    }

    /// <summary>Writes the uniforms from position <paramref name="first"/> on.</summary>
    public void Fill(long first, Span<double> uniforms) => CounterHash.Fill(Bits, first, uniforms);
}
