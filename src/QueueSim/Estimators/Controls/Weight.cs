using System.Runtime.CompilerServices;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// Simple functions of one number in the state. Their linear combinations stand in for the unknown worth of a surprise.
/// </summary>
internal enum Shape
{
    One,
    Linear,

    /// <summary>1 above the knot.</summary>
    Step,

    /// <summary>The excess over the knot.</summary>
    Hinge,

    /// <summary>The square of the share of the knot, at most 1.</summary>
    Square,

    /// <summary>The fourth power of that share.</summary>
    Fourth,
}

/// <summary>How a weight changes along a finite horizon.</summary>
internal enum Fade
{
    None,

    /// <summary>With the share still to come, as the effect on a total does.</summary>
    Remaining,

    /// <summary>Rising steeply towards the end, as the effect on the state at the close does.</summary>
    Late,
}

/// <summary>A function of the state just before a draw.</summary>
/// <param name="Input">Which number of the state it reads.</param>
/// <param name="Shape">What it does with it.</param>
/// <param name="Knot">Where the shape bends.</param>
/// <param name="Fade">What it is multiplied by.</param>
internal readonly record struct Weight(int Input, Shape Shape, double Knot = 0, Fade Fade = Fade.None)
{
    public static Weight One { get; } = new(0, Shape.One);

    /// <summary>
    /// The weights, and on a finite horizon their faded forms too: of all if it is short, else of the plainest.
    /// </summary>
    public static Weight[] Faded(List<Weight> weights, double customers) =>
        !double.IsFinite(customers)
            ? [.. weights]
            :
            [
                .. weights,
                .. weights
                    .Where(weight => customers < 300 || weight.Shape <= Shape.Linear)
                    .Select(weight => weight with { Fade = Fade.Remaining }),
                .. weights
                    .Where(weight => weight.Shape <= Shape.Linear)
                    .Select(weight => weight with { Fade = Fade.Late }),
            ];

    /// <summary>
    /// The weight's integral over its input. Weighted surprises add up to about the change in this, which a stretch's
    /// ends must cancel.
    /// </summary>
    public double Integral(double x)
    {
        double excess = Math.Max(x - Knot, 0);
        return Shape switch
        {
            Shape.One => x,
            Shape.Linear => x * x / 2,
            Shape.Step => excess,
            Shape.Hinge => excess * excess / 2,
            Shape.Square => excess + Knot * Math.Pow((x - excess) / Knot, 3) / 3,
            _ => excess + Knot * Math.Pow((x - excess) / Knot, 5) / 5,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Apply<T>(Shape shape, T x, T knot, T inverseKnot)
        where T : struct, ILanes<T>
    {
        T one = T.Create(1);
        if (shape <= Shape.Hinge)
        {
            return shape == Shape.Hinge ? T.Max(x - knot, T.Create(0))
                : shape == Shape.Linear ? x
                : shape == Shape.Step ? one & T.Greater(x, knot)
                : one;
        }

        T share = T.Min(x * inverseKnot, one),
            square = share * share;
        return shape == Shape.Square ? square : square * square;
    }
}
