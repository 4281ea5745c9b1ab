using System.Runtime.InteropServices;
using QueueSim.Numerics.Random;

namespace QueueSim.Examples;

/// <summary>The leading 32 bits of uniforms, from streams taken in turn, for a battery of tests to read.</summary>
internal static class RandomBits
{
    private const int Streams = 64,
        Words = 1 << 14;

    // The console ignores a closed pipe, so the output needs an end of its own: 16 GiB.
    private const int Blocks = 1 << 18;

    public static Dictionary<string, StreamKey[]> Layouts { get; } =
        new()
        {
            ["stream"] = [StreamKey.FromSeed(1)],
            ["seeds"] = [.. Enumerable.Range(1, Streams).Select(seed => StreamKey.FromSeed(seed))],
            ["sources"] =
            [
                .. Enumerable.Range(1, Streams).Select(station => StreamKey.FromSeed(1).Child($"service {station}")),
            ],
            ["replications"] =
            [
                .. Enumerable.Range(0, Streams).Select(replication => StreamKey.FromSeed(1).Child(replication)),
            ],
        };

    public static void Write(StreamKey[] keys, Stream output)
    {
        uint[] words = new uint[Words];
        double[] uniforms = new double[Words / keys.Length];
        for (long block = 0; block < Blocks; block++)
        {
            for (int stream = 0; stream < keys.Length; stream++)
            {
                keys[stream].Fill(block * uniforms.Length, uniforms);
                for (int i = 0; i < uniforms.Length; i++)
                {
                    words[i * keys.Length + stream] = (uint)(uniforms[i] * (1L << 32));
                }
            }

            output.Write(MemoryMarshal.AsBytes(words.AsSpan()));
        }
    }
}
