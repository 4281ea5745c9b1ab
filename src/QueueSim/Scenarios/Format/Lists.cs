using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Checks on lists of numbers.</summary>
internal static class Lists
{
    /// <summary>
    /// How far a sum of probabilities may miss 1 through rounding, as with thirds written to seven digits.
    /// </summary>
    public const double Rounding = 1e-6;

    /// <summary>Probabilities that sum to 1, and are scaled to do so exactly.</summary>
    public static Shape Probabilities { get; } =
        Scalars
            .Probability.List<double>()
            .Then<double[]>(
                (chances, at) =>
                    Math.Abs(chances.Sum() - 1) <= Rounding
                        ? Normalized(chances)
                        : at.Refuse($"the probabilities sum to {Spelling.Show(chances.Sum())}; make them sum to 1.")
            );

    /// <summary>
    /// Probabilities, or proportions such as 1 to 3. Fractions alone that miss 1 are more likely a slip.
    /// </summary>
    public static Shape Weights { get; } =
        Scalars
            .Number(Bounds.NotNegative)
            .List<double>()
            .Then<double[]>(
                (weights, at) =>
                    weights.Max() >= 1 || Math.Abs(weights.Sum() - 1) <= Rounding
                        ? Normalized(weights)
                        : at.Refuse(
                            $"the weights sum to {Spelling.Show(weights.Sum())}; "
                                + "give probabilities that sum to 1, or proportions such as [1, 3]."
                        )
            );

    /// <summary>Checks that a list has an entry for each of another's.</summary>
    public static bool Match(Fields fields, string name, int count, string other)
    {
        int wanted = fields[other]!.At.Node.Items.Count;
        if (count != wanted)
        {
            fields.Refuse(name, $"there are {count} `{name}` for {wanted} `{other}`; give one for each.");
        }

        return count == wanted;
    }

    private static double[] Normalized(double[] weights)
    {
        double sum = weights.Sum();
        return Math.Abs(sum - 1) < 1e-14 ? weights : [.. weights.Select(weight => weight / sum)];
    }
}
