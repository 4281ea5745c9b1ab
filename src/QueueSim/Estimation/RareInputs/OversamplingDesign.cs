using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimation.RareInputs;

/// <summary>Shares out a round's paths among the inputs that are to be drawn on purpose.</summary>
internal static class OversamplingDesign
{
    // At least half of all paths are left as they are, so inputs that turn out not to matter at most double a variance.
    private const double MostChance = 0.5;
    private const double LeastChance = 0.125;

    // A measure may grow with a draw's cost, with its root, or only with its coming at all. Each gets a third.
    private static readonly double[] Powers = [0, 0.5, 1];

    /// <summary>
    /// One design serves the inputs of all policies, which therefore keep their common random numbers.
    /// </summary>
    public static Oversampling[] For(IEnumerable<RareInput> inputs)
    {
        var byStream = inputs.GroupBy(input => input.Streams[0].Id).ToList();
        return [.. byStream.Select(alike => For([.. alike], 1.0 / byStream.Count))];
    }

    private static Oversampling For(List<RareInput> inputs, double share)
    {
        Dictionary<UniformRange, double> chances = [];
        foreach (var input in inputs)
        {
            var rare = Array.FindAll(input.Slices, slice => slice.Range is not null);
            double chance = Math.Max(MostChance * Sum(rare, 2) / Sum(input.Slices, 2), LeastChance);
            foreach (double power in Powers)
            {
                double scale = share * chance / (inputs.Count * Powers.Length * Sum(rare, power));
                foreach (var slice in rare)
                {
                    chances[slice.Range!] = chances.GetValueOrDefault(slice.Range!) + scale * Term(slice, power);
                }
            }
        }

        return new(inputs.MaxBy(input => input.Streams.Length)!.Streams, [.. chances.Keys], [.. chances.Values]);
    }

    private static double Sum(Slice[] slices, double power) => slices.Sum(slice => Term(slice, power));

    // Costs are cut off so that their squares stay finite under the heaviest tails.
    private static double Term(Slice slice, double power) => slice.Count * Math.Pow(Math.Min(slice.Cost, 1e100), power);
}
