using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Inputs;

/// <summary>
/// A way to draw a few dependent paths that together make one independent unit, such as an antithetic pair.
/// Plans with equal samplings share their paths.
/// </summary>
public abstract record Sampling
{
    /// <summary>The number of paths in a unit.</summary>
    public abstract int Size { get; }

    /// <summary>Whether all of a unit's paths start from the same plain uniforms.</summary>
    public virtual bool SharesUniforms => false;

    /// <summary>A path's weight within its unit. The weights sum to 1.</summary>
    public virtual double Weight(int member) => 1.0 / Size;

    /// <summary>Makes a shaper, which serves one path at a time.</summary>
    public abstract IUniformShaper CreateShaper();
}

/// <summary>Turns a path's plain uniforms into those that its place in the unit calls for.</summary>
public interface IUniformShaper
{
    /// <summary>Starts a path, given the key of its plain uniforms and its place in the unit.</summary>
    void Begin(StreamKey path, int member);

    /// <summary>
    /// Changes, in place, a source's uniforms from position <paramref name="first"/> on. They must stay within (0, 1).
    /// </summary>
    void Shape(Source source, long first, Span<double> uniforms);
}
