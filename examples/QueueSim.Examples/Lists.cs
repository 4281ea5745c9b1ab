using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;
using static QueueSim.Examples.Figure;

namespace QueueSim.Examples;

/// <summary>Ross, Introduction to Probability Models, examples 11.2 and 11.11, and Simulation, example 9i.</summary>
internal static class Lists
{
    private const int Items = 50,
        Requests = 20;

    // The squares modulo 720 repeat very unevenly. An entry's value is the entry itself.
    private static readonly int[] Entries = [.. Enumerable.Range(1, 10_000).Select(i => i * i % 720 + 1)];

    public static IEnumerable<Figure> Distinct()
    {
        var anywhere = new DiscreteUniformDistribution(0, Entries.Length - 1);
        yield return new(
            "11.2",
            "the distinct entries of a long list, from the copies of a few",
            "",
            Entries.Distinct().Count(),
            new Experiment().Plain(source => Entries.Length / Copies(anywhere.Sample(source)))
        );

        double total = Entries.Sum();
        var byValue = new DiscreteDistribution(
            [.. Enumerable.Range(0, Entries.Length).Select(place => (double)place)],
            [.. Entries.Select(value => value / total)]
        ).Sampler("alias");
        yield return new(
            "11.11",
            "the sum of their values, with places drawn by value from an alias table",
            "",
            Entries.Distinct().Sum(),
            new Experiment().Plain(source => total / Copies(byValue(source)))
        );
    }

    // With equal chances a position is its uniform times 50, rounded up, so the control leaves 1/50² of the variance.
    public static Figure Reordered()
    {
        double[] chances = [.. Enumerable.Repeat(1.0 / Items, Items)];
        return new(
            "9i",
            "positions in a self-ordering list of 50: variance ratio, with the uniforms as control",
            "over 2400",
            Items * Items,
            Repeated(
                experiment => experiment.Controlled(source => Positions(chances, source)).VarianceRatio,
                runs: 2000
            )
        );
    }

    private static double Copies(double place) => Entries.AsSpan().Count(Entries[(int)place]);

    // Each request moves its item one place forward. Inversion runs down the list, so small uniforms mean the front.
    private static (double Sum, double[] Controls) Positions(double[] chances, IUniformSource source)
    {
        int[] list = source.Permutation(chances.Length);
        double sum = 0,
            control = 0;
        for (int request = 0; request < Requests; request++)
        {
            double u = source.NextUniform();
            control += u - 0.5;
            int place = 0;
            while (place < list.Length - 1 && (u -= chances[list[place]]) > 0)
            {
                place++;
            }

            sum += place + 1;
            int ahead = Math.Max(0, place - 1);
            (list[ahead], list[place]) = (list[place], list[ahead]);
        }

        return (sum, [control]);
    }
}
