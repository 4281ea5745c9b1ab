using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>Runs two functions on the same uniforms, and averages a weighted sum of their outputs.</summary>
internal sealed class PairedDesign(
    long seed,
    Func<IUniformSource, double> first,
    Func<IUniformSource, double> second,
    double firstWeight,
    double secondWeight
) : Design(seed)
{
    private readonly List<double> firsts = [],
        seconds = [];

    public override void Extend(int runs)
    {
        for (; Runs < runs; Runs += 2)
        {
            firsts.Add(firstWeight * Checked(first(Fresh())));
            seconds.Add(secondWeight * Checked(second(Again())));
        }
    }

    public override Summary Summarise() =>
        Average([.. firsts.Zip(seconds, (a, b) => a + b)], 2 * (Variance(firsts) + Variance(seconds)));
}
