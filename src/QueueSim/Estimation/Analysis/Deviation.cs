namespace QueueSim.Estimation.Analysis;

/// <summary>A standard deviation from a mean and a mean square of the same run, by the delta method.</summary>
internal static class Deviation
{
    // What cancellation leaves of no spread at all, as a share of the mean square.
    private const double Rounding = 1e-12;

    public static Statistic Of(Statistic mean, Statistic square)
    {
        double variance = square.Value - mean.Value * mean.Value;
        bool isCertain = mean.IsCertain && square.IsCertain;
        if (double.IsNaN(variance) || mean.IsOnlyBound)
        {
            return mean.IsOnlyBound ? Root(mean.Error, confidence => square.Error.MarginAt(confidence).Above) : mean;
        }

        var error = square.Error + -2 * mean.Value * mean.Error;
        if (variance <= Rounding * square.Value)
        {
            return isCertain ? Statistic.Certain(0) : Root(error, confidence => error.MarginAt(confidence).Above);
        }

        double deviation = Math.Sqrt(variance);
        return new(deviation, 1 / (2 * deviation) * error) { IsCertain = isCertain };
    }

    private static Statistic Root(ErrorBudget error, Func<double, double> mostVariance) =>
        new(
            0,
            new([])
            {
                Allowance = confidence => new(0, Math.Sqrt(mostVariance(confidence))),
                IsSparse = true,
                Unmet = error.Unmet,
            }
        )
        {
            IsOnlyBound = true,
        };
}
