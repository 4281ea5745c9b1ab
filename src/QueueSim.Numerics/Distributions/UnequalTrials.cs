using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// Independent trials with chances of their own: the law of their successes, and draws given that number.
/// </summary>
internal sealed class UnequalTrials
{
    private readonly double[] chances;

    // Entry [r][j] is the chance of j successes in the first r trials.
    private readonly List<double[]> laws =
    [
        [1],
    ];

    public UnequalTrials(IReadOnlyList<double> chances)
    {
        ArgumentNullException.ThrowIfNull(chances);
        this.chances = [.. chances.Select(p => Require.Probability(p, "each of the chances"))];
        foreach (double p in this.chances)
        {
            double[] before = laws[^1];
            laws.Add([.. before.Append(0).Select((same, j) => same * (1 - p) + (j > 0 ? before[j - 1] * p : 0))]);
        }
    }

    /// <summary>The chance of each number of successes, from 0.</summary>
    public IReadOnlyList<double> Successes => laws[^1];

    /// <summary>Each trial's outcome, 0 or 1, given a number of successes that can occur.</summary>
    public double[] Given(int successes, IUniformSource source)
    {
        double[] outcomes = new double[chances.Length];
        for (int r = chances.Length - 1; r >= 0 && successes > 0; r--)
        {
            if (source.NextUniform() < chances[r] * laws[r][successes - 1] / laws[r + 1][successes])
            {
                (outcomes[r], successes) = (1, successes - 1);
            }
        }

        return outcomes;
    }
}
