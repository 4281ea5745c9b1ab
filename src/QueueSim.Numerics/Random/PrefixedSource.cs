namespace QueueSim.Numerics.Random;

/// <summary>Some chosen uniforms, and then those of another source.</summary>
internal sealed class PrefixedSource(double[] prefix, IUniformSource rest) : IUniformSource
{
    private int used;

    public double NextUniform() => used < prefix.Length ? OpenInterval.Clamp(prefix[used++]) : rest.NextUniform();
}
