namespace QueueSim.Numerics.Random;

/// <summary>One minus each of another source's uniforms.</summary>
internal sealed class MirroredSource(IUniformSource source) : IUniformSource
{
    public double NextUniform() => 1 - source.NextUniform();
}
