using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>
/// Averages independent units. A unit gives its estimate, and an unbiased estimate of the square of a plain run's
/// output.
/// </summary>
internal sealed class AveragedDesign(long seed, Func<IUniformSource, (double Value, double? PlainSquare)> unit)
    : Design(seed)
{
    private readonly List<double> values = [];
    private double? squares = 0;

    public override void Extend(int runs)
    {
        for (; Runs < runs; Runs++)
        {
            var (value, square) = unit(Fresh());
            values.Add(Checked(value));
            squares += square;
        }
    }

    public override Summary Summarise()
    {
        var summary = Average(values, null);
        return summary with
        {
            PlainVariance = squares is { } sum
                ? Math.Max(0, sum / Runs - summary.Value * summary.Value)
                : Variance(values),
        };
    }
}
