namespace QueueSim.Numerics;

/// <summary>Checks of parameters, with messages that can be shown to users as they are.</summary>
internal static class Require
{
    public static void That(bool condition, string message)
    {
        if (!condition)
        {
            throw new ArgumentException(message);
        }
    }

    public static double Finite(double value, string name) =>
        Check(double.IsFinite(value), value, name, "a finite number");

    public static double Positive(double value, string name) =>
        Check(value > 0 && double.IsFinite(value), value, name, "greater than 0");

    public static double NotNegative(double value, string name) =>
        Check(value >= 0 && double.IsFinite(value), value, name, "0 or more");

    public static double Probability(double value, string name) =>
        Check(value is >= 0 and <= 1, value, name, "from 0 to 1");

    public static int AtLeast(int value, int least, string name) =>
        value >= least ? value : throw new ArgumentException($"{name} must be at least {least}, not {value}.");

    public static void Ordered(double min, double max) =>
        Check(Finite(min, "min") < Finite(max, "max") && double.IsFinite(max - min), max, "max", "greater than min");

    /// <summary>Weights rescaled to add up to 1.</summary>
    public static double[] Weights(IReadOnlyList<double> weights, string name)
    {
        double total = Total(weights, name);
        That(total > 0 && double.IsFinite(total), $"{name} must hold a value greater than 0.");
        double[] shares = new double[weights.Count];
        for (int i = 0; i < shares.Length; i++)
        {
            shares[i] = weights[i] / total;
        }

        return shares;
    }

    public static double[] Probabilities(IReadOnlyList<double> probabilities, string name)
    {
        double total = Total(probabilities, name);
        return Math.Abs(total - 1) <= 1.5e-6
            ? Weights(probabilities, name)
            : throw new ArgumentException($"{name} must add up to 1, not {total:G9}.");
    }

    public static double[][] Square(IReadOnlyList<IReadOnlyList<double>> rows, string name)
    {
        ArgumentNullException.ThrowIfNull(rows, name);
        That(
            rows.Count > 0 && rows.All(row => row.Count == rows.Count),
            $"The matrix of {name} must be square, with at least one row."
        );
        return [.. rows.Select(row => row.ToArray())];
    }

    public static void SameCount(int first, string firstName, int second, string secondName) =>
        That(first == second, $"{firstName} has {first} entries and {secondName} has {second}; give as many of each.");

    public static double Check(bool holds, double value, string name, string rule) =>
        holds ? value : throw new ArgumentException($"{name} must be {rule}, not {value}.");

    private static double Total(IReadOnlyList<double> weights, string name)
    {
        ArgumentNullException.ThrowIfNull(weights, name);
        double total = 0;
        for (int i = 0; i < weights.Count; i++)
        {
            total += NotNegative(weights[i], name);
        }

        return total;
    }
}
