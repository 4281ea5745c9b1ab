using QueueSim.Numerics.Random;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>A way of spending runs and of combining their outputs. <see cref="Stopping"/> decides how many.</summary>
internal abstract class Design(long seed)
{
    private readonly StreamKey root = StreamKey.FromSeed(seed);
    private readonly RandomStream stream = new(seed);
    private long draws;

    public long Runs { get; protected set; }

    /// <summary>Adds runs until there are about so many in all.</summary>
    public abstract void Extend(int runs);

    public abstract Summary Summarise();

    protected static double Checked(double output) => Require.Finite(output, "Each output of the function");

    /// <summary>The sample variance.</summary>
    protected static double Variance(List<double> values)
    {
        double mean = values.Average();
        return values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1);
    }

    /// <summary>The average of independent units.</summary>
    protected static Summary Average(List<double> units, double? plainVariance)
    {
        // Measured from the first, so that equal units have no error at all.
        double first = units[0],
            shift = units.Average(unit => unit - first);
        return new(
            first + shift,
            SamplingError.Of([.. units.Select(unit => (unit - first - shift) / units.Count)]),
            plainVariance
        );
    }

    /// <summary>Uniforms that no other run has had.</summary>
    protected IUniformSource Fresh()
    {
        draws++;
        return Again();
    }

    /// <summary>The last run's uniforms, from their start.</summary>
    protected IUniformSource Again()
    {
        stream.Restart(root.Child(draws));
        return stream;
    }

    /// <summary>An estimate, its error, and the variance of one run of plain sampling.</summary>
    internal readonly record struct Summary(double Value, SamplingError Error, double? PlainVariance);
}
