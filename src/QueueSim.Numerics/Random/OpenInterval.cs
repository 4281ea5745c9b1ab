namespace QueueSim.Numerics.Random;

/// <summary>The range of a stream's uniforms.</summary>
internal static class OpenInterval
{
    private const double Least = 1.0 / (1L << 53);

    /// <summary>Keeps a computed uniform from rounding to 0 or 1, where a quantile may be infinite.</summary>
    public static double Clamp(double u) => double.MinNative(double.MaxNative(u, Least), 1 - Least);
}
