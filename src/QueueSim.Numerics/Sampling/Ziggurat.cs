using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>
/// Marsaglia and Tsang's method: a falling density under 256 layers of equal area, most of each wholly below it.
/// </summary>
internal sealed class Ziggurat
{
    private const int Layers = 256;

    // Where the tails begin so that the layers end exactly at the top.
    private const double NormalEdge = 3.6541528853610088,
        ExponentialEdge = 7.69711747013105;

    private static readonly Ziggurat HalfNormal = new(
        NormalEdge,
        NormalScore.Cdf(-NormalEdge) * Math.Sqrt(Math.Tau),
        x => Math.Exp(-x * x / 2),
        y => Math.Sqrt(-2 * Math.Log(y)),
        u => -NormalScore.Quantile(u * NormalScore.Cdf(-NormalEdge))
    );

    private static readonly Ziggurat UnitExponential = new(
        ExponentialEdge,
        Math.Exp(-ExponentialEdge),
        x => Math.Exp(-x),
        y => -Math.Log(y),
        u => ExponentialEdge - Math.Log(u)
    );

    private readonly double[] widths = new double[Layers + 1],
        heights = new double[Layers + 1];
    private readonly Func<double, double> curve,
        tail;

    private Ziggurat(
        double edge,
        double tailArea,
        Func<double, double> curve,
        Func<double, double> inverse,
        Func<double, double> tail
    )
    {
        (this.curve, this.tail) = (curve, tail);
        double area = edge * curve(edge) + tailArea;
        (widths[0], widths[1], heights[1], heights[Layers]) = (area / curve(edge), edge, curve(edge), 1);
        for (int layer = 2; layer < Layers; layer++)
        {
            heights[layer] = heights[layer - 1] + area / widths[layer - 1];
            widths[layer] = inverse(heights[layer]);
        }
    }

    public static double Normal(IUniformSource source) =>
        (source.NextUniform() < 0.5 ? -1 : 1) * HalfNormal.Next(source);

    public static double Exponential(IUniformSource source) => UnitExponential.Next(source);

    private double Next(IUniformSource source)
    {
        while (true)
        {
            double scaled = source.NextUniform() * Layers;
            int layer = (int)scaled;
            double x = (scaled - layer) * widths[layer];
            if (x < widths[layer + 1])
            {
                return x;
            }

            if (layer == 0)
            {
                return tail(source.NextUniform());
            }

            if (Interpolation.Between(heights[layer], heights[layer + 1], source.NextUniform()) < curve(x))
            {
                return x;
            }
        }
    }
}
