using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>Samples freely, and then weights the mean of each stratum by its known probability.</summary>
internal sealed class PostStratifiedDesign(
    long seed,
    double[] probabilities,
    Func<IUniformSource, (int Stratum, double Value)> function
) : Design(seed)
{
    private const int LeastExpected = 30;

    private readonly List<double>[] outputs = Array.ConvertAll(probabilities, _ => new List<double>());

    public override void Extend(int runs)
    {
        for (; Runs < runs; Runs++)
        {
            var (stratum, value) = function(Fresh());
            Require.Check(
                stratum >= 0 && stratum < outputs.Length && probabilities[stratum] > 0,
                stratum,
                "Each run's stratum",
                "the index of a probability above 0"
            );
            outputs[stratum].Add(Checked(value));
        }
    }

    public override Summary Summarise()
    {
        // Unlikely strata are pooled with their neighbours, by their expected counts alone, so that none is left empty.
        List<double> weights = [0];
        List<List<double>> pools =
        [
            [],
        ];
        double left = 1;
        for (int i = 0; i < probabilities.Length; left -= probabilities[i++])
        {
            if (Math.Min(weights[^1], left) * Runs >= LeastExpected)
            {
                weights.Add(0);
                pools.Add([]);
            }

            weights[^1] += probabilities[i];
            pools[^1].AddRange(outputs[i]);
        }

        Require.That(
            pools
                .Zip(weights)
                .All(pool =>
                    pool.First.Count >= 2
                    && Math.Abs(pool.First.Count - pool.Second * Runs) <= 8 * Math.Sqrt(pool.Second * Runs)
                ),
            "The runs do not fall in the strata with the given probabilities. "
                + "Check both, since wrong probabilities give a wrong answer."
        );
        return StratifiedDesign.Combine(weights, pools);
    }
}
