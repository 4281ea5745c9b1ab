namespace QueueSim.Numerics.Random;

/// <summary>A supply of uniforms on the open interval (0, 1).</summary>
public interface IUniformSource
{
    /// <summary>The next uniform.</summary>
    double NextUniform();
}
