using System.Runtime.CompilerServices;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>A law on a list of values.</summary>
public sealed class DiscreteDistribution : Distribution
{
    private readonly double[] values,
        probabilities,
        below,
        above;
    private GuideTable? guide;

    /// <summary>
    /// The law that gives each value its probability. Values may come in any order, and more than once.
    /// </summary>
    public DiscreteDistribution(IReadOnlyList<double> values, IReadOnlyList<double> probabilities)
        : this((Checked(values), Require.Probabilities(probabilities, nameof(probabilities)))) { }

    // Takes over both arrays.
    private DiscreteDistribution((double[] Values, double[] Weights) list)
    {
        var (points, weights) = list;
        Require.SameCount(points.Length, nameof(values), weights.Length, nameof(probabilities));
        Array.Sort(points, weights);
        int count = 0;
        for (int i = 0; i < points.Length; i++)
        {
            if (count > 0 && points[i] == points[count - 1])
            {
                weights[count - 1] += weights[i];
            }
            else if (weights[i] > 0)
            {
                (points[count], weights[count]) = (points[i], weights[i]);
                count++;
            }
        }

        (values, probabilities, below, above) = (
            points[..count],
            weights[..count],
            new double[count],
            new double[count]
        );
        double total = 0,
            rest = 0,
            mean = 0,
            variance = 0;
        for (int i = 0; i < count; i++)
        {
            below[i] = total += probabilities[i];
            above[count - 1 - i] = rest;
            rest += probabilities[count - 1 - i];
            mean += probabilities[i] * values[i];
        }

        Mean = Math.Clamp(mean / total, Minimum, Maximum);
        for (int i = 0; i < count; i++)
        {
            (probabilities[i], below[i], above[i]) = (probabilities[i] / total, below[i] / total, above[i] / rest);
            variance += probabilities[i] * (values[i] - Mean) * (values[i] - Mean);
        }

        Variance = variance;
    }

    /// <summary>The values that can occur, in increasing order, each once.</summary>
    public IReadOnlyList<double> Values => field ??= Array.AsReadOnly(values);

    /// <summary>The probability of each of the <see cref="Values"/>.</summary>
    public IReadOnlyList<double> Probabilities => field ??= Array.AsReadOnly(probabilities);

    /// <inheritdoc/>
    public override double Minimum => values[0];

    /// <inheritdoc/>
    public override double Maximum => values[^1];

    /// <inheritdoc/>
    public override double Mean { get; }

    /// <inheritdoc/>
    public override double Variance { get; }

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "alias", "table", "marsaglia", "hazard"];

    /// <summary>The law that resamples observations as they are.</summary>
    public static DiscreteDistribution Empirical(IReadOnlyList<double> values)
    {
        double[] points = Checked(values),
            counts = new double[points.Length];
        Array.Fill(counts, 1);
        return Weighted(points, counts);
    }

    /// <summary>The law of the number of successes in independent trials, each with its own chance.</summary>
    public static DiscreteDistribution Successes(IReadOnlyList<double> chances) =>
        OfIndex(new UnequalTrials(chances).Successes);

    /// <inheritdoc/>
    public override double Moment(int order) =>
        order switch
        {
            0 => 1,
            1 => Mean,
            2 => Variance + Mean * Mean,
            _ => Expect(x => Math.Pow(x, order)),
        };

    /// <inheritdoc/>
    public override double Cdf(double x) => x < Minimum ? 0 : below[IndexAt(x)];

    /// <inheritdoc/>
    public override double Survival(double x) => x < Minimum ? 1 : above[IndexAt(x)];

    /// <inheritdoc/>
    public override double Density(double x) => x >= Minimum && values[IndexAt(x)] == x ? probabilities[IndexAt(x)] : 0;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) => Expect(value => Math.Max(value - x, 0));

    /// <inheritdoc/>
    public override double LogMgf(double theta)
    {
        double end = theta > 0 ? Maximum : Minimum;
        return Math.Abs(theta) * (Maximum - Minimum) < 1
            ? theta * Mean + Special.Log1P(Expect(x => Special.ExpM1(theta * (x - Mean))))
            : theta * end + Math.Log(Expect(x => Math.Exp(theta * (x - end))));
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transform(Span<double> uniforms)
    {
        var table = guide ??= new GuideTable(below);
        foreach (ref double u in uniforms)
        {
            u = values[table.FirstReaching(u)];
        }
    }

    /// <summary>The law with probabilities in proportion to some weights. It takes over both arrays.</summary>
    internal static DiscreteDistribution Weighted(double[] values, double[] weights) => new((values, weights));

    /// <summary>The law of an index, with probabilities in proportion to some weights.</summary>
    internal static DiscreteDistribution OfIndex(IReadOnlyList<double> weights) =>
        Weighted([.. weights.Select((_, i) => (double)i)], [.. weights]);

    internal double Expect(Func<double, double> function)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += probabilities[i] * function(values[i]);
        }

        return sum;
    }

    internal override IEnumerable<double> Breaks(double from, double to) => Sorted.Within(values, from, to);

    private protected override double InnerQuantile(double p, double q)
    {
        // The slack keeps a rounding in the running sum from moving a quantile that falls exactly on a step.
        int i = Sorted.CountBelow(below, p * (1 - 4e-16));
        while (q < 1e-6 && above[i] > q * (1 + 1e-9))
        {
            i++;
        }

        return values[i];
    }

    private protected override Distribution Tilted(double theta)
    {
        double end = theta > 0 ? Maximum : Minimum;
        return Weighted([.. values], [.. values.Select((x, i) => probabilities[i] * Math.Exp(theta * (x - end)))]);
    }

    private protected override Func<IUniformSource, double> OtherSampler(string method)
    {
        Func<IUniformSource, int> index = method switch
        {
            "alias" => new AliasTable(probabilities).Next,
            "marsaglia" => new MarsagliaTables(probabilities).Next,
            "hazard" => IndexByHazard,
            _ => new LookupTable(probabilities).Next,
        };
        return source => values[index(source)];
    }

    // Stops at each value with its chance given that no lesser one was taken. For the last, that is 1.
    private int IndexByHazard(IUniformSource source)
    {
        int i = 0;
        while (source.NextUniform() >= probabilities[i] / (probabilities[i] + above[i]))
        {
            i++;
        }

        return i;
    }

    private static double[] Checked(IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double[] copy = [.. values];
        Require.That(copy.Length > 0, "values must hold at least one number.");
        foreach (double value in copy)
        {
            Require.Finite(value, "each of the values");
        }

        return copy;
    }

    private int IndexAt(double x) => Math.Max(0, Sorted.CountUpTo(values, x) - 1);
}
