using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;

namespace QueueSim.Studies.Sensitivity;

/// <summary>
/// A finite difference of the second order, beside the same with twice the step. Their gap shows its bias.
/// </summary>
/// <param name="Step">The step. For a one-sided difference its sign gives the side.</param>
/// <param name="IsCentral">Whether the number may move both ways.</param>
internal sealed record Stencil(double Step, bool IsCentral)
{
    // Where a measure is smooth, the bias is a third of the gap. The rest is for higher terms, and the gap's own noise.
    private const double BiasInGap = 0.5;

    // A run looks for a bias many times, and must seldom find one that is only noise.
    private const double Sure = 0.9999;

    /// <summary>The changes to simulate, as policies in this order.</summary>
    public double[] Changes => IsCentral ? [0, Step, -Step, 2 * Step, -2 * Step] : [0, Step, 2 * Step, 4 * Step];

    /// <summary>The derivative, with an allowance for the bias, and the part of that which is no noise.</summary>
    public (Statistic Derivative, double SureBias) Read(IInterimAnalysis analysis, int measure)
    {
        Statistic Rise(int to, int from) => Times(1 / Step, analysis.Subtract(to, from, measure));
        var (near, far) = IsCentral
            ? (Times(0.5, Rise(1, 2)), Times(0.25, Rise(3, 4)))
            : (Sum(2, Rise(1, 0), -0.5, Rise(2, 0)), Sum(1, Rise(2, 0), -0.25, Rise(3, 0)));
        var gap = Sum(1, far, -1, near);

        // At a corner both central differences give the mean of its two slopes, and so agree. The slope's change from
        // left to right, carried on to a step of 0, shows it.
        double corner = IsCentral
            ? Beyond(Sum(2, Sum(1, Rise(1, 0), 1, Rise(2, 0)), -0.5, Sum(1, Rise(3, 0), 1, Rise(4, 0))))
            : 0;
        double bias = BiasInGap * (Math.Abs(gap.Value) + corner);
        return (near with { Error = near.Error.Allowing(_ => new(bias, bias)) }, BiasInGap * (Beyond(gap) + corner));
    }

    /// <summary>How far a statistic is from 0, at the least.</summary>
    private static double Beyond(Statistic statistic) =>
        Math.Abs(statistic.Value) - statistic.Error.MarginAt(Sure).HalfWidth is > 0 and var size ? size : 0;

    private static Statistic Times(double factor, Statistic statistic) =>
        statistic with
        {
            Value = factor * statistic.Value,
            Error = factor * statistic.Error,
        };

    private static Statistic Sum(double a, Statistic one, double b, Statistic other) =>
        new(a * one.Value + b * other.Value, a * one.Error + b * other.Error)
        {
            IsCertain = one.IsCertain && other.IsCertain,
        };
}
