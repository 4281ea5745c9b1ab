using QueueSim.Numerics.Random;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>Samples each stratum apart, and weights their means by their probabilities.</summary>
internal sealed class StratifiedDesign(
    long seed,
    double[] probabilities,
    Func<int, IUniformSource, double> function,
    Allocation allocation
) : Design(seed)
{
    private const int LeastPerStratum = 4;

    // A pilot can miss a stratum's variance altogether, so this much of the runs stays proportional.
    private const double Safeguard = 0.1;

    private readonly List<double>[] outputs = Array.ConvertAll(probabilities, _ => new List<double>());
    private double[]? shares;
    private long pilotRuns;

    /// <summary>Combines strata, each of which has at least two outputs or no probability.</summary>
    public static Summary Combine(IReadOnlyList<double> probabilities, IReadOnlyList<List<double>> outputs)
    {
        List<double> contributions = [];
        List<(double Probability, double Mean, double Variance)> strata = [];
        foreach (var (p, values) in probabilities.Zip(outputs).Where(stratum => stratum.First > 0))
        {
            double first = values[0],
                shift = values.Average(value => value - first),
                weight = p / Math.Sqrt(values.Count * (values.Count - 1.0));
            contributions.AddRange(values.Select(value => weight * (value - first - shift)));
            strata.Add((p, first + shift, Variance(values)));
        }

        double mean = strata.Sum(stratum => stratum.Probability * stratum.Mean);
        return new(
            mean,
            SamplingError.Of([.. contributions]),
            strata.Sum(stratum => stratum.Probability * (stratum.Variance + Math.Pow(stratum.Mean - mean, 2)))
        );
    }

    public override void Extend(int runs)
    {
        shares ??=
            allocation == Allocation.Neyman ? Pilot(Math.Max(runs / 20, Math.Min(runs / 2, 1000))) : probabilities;
        Fill(shares, runs - pilotRuns);
    }

    public override Summary Summarise() => Combine(probabilities, outputs);

    // The pilot's outputs are dropped: a sample size that depends on them would bias their mean.
    private double[] Pilot(int runs)
    {
        Fill(Array.ConvertAll(probabilities, _ => 1.0 / probabilities.Length), runs);
        double[] sizes = [.. probabilities.Select((p, i) => p > 0 ? p * Math.Sqrt(Variance(outputs[i])) : 0)];
        double total = sizes.Sum();
        Array.ForEach(outputs, values => values.Clear());
        pilotRuns = Runs;
        return total > 0
            ? [.. sizes.Zip(probabilities, (size, p) => (1 - Safeguard) * size / total + Safeguard * p)]
            : probabilities;
    }

    private void Fill(double[] parts, long runs)
    {
        for (int i = 0; i < parts.Length; i++)
        {
            for (
                ;
                probabilities[i] > 0 && outputs[i].Count < Math.Max(LeastPerStratum, Math.Round(parts[i] * runs));
                Runs++
            )
            {
                outputs[i].Add(Checked(function(i, Fresh())));
            }
        }
    }
}
