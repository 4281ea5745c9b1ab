namespace QueueSim.Numerics.Calculus;

internal static class Interpolation
{
    /// <summary>
    /// The point that lies a share of the way between two others. The framework's own fuses its steps only where the
    /// processor can, and so gives other last digits elsewhere.
    /// </summary>
    public static double Between(double from, double to, double share) =>
        Math.FusedMultiplyAdd(from, 1 - share, to * share);
}
