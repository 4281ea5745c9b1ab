namespace QueueSim.Estimators.RareEvents;

/// <summary>
/// A row of sums: for each event its weights and their squares, and last the trials. Rows of different units add up.
/// </summary>
internal readonly ref struct Tally(Span<double> sums)
{
    /// <summary>
    /// Weights are multiplied by this before they are squared, so that the squares of 1e-280 and of 1e4 are both
    /// numbers.
    /// </summary>
    private const double Lift = 1e140;

    private readonly Span<double> sums = sums;

    public static int ColumnsFor(int events) => 2 * events + 1;

    public static Tally Of(ReadOnlySpan<double> sums) => new(sums.ToArray());

    public void CountTrials(double trials) => sums[^1] += trials;

    public void Add(int index, double weight)
    {
        sums[2 * index] += weight;
        sums[2 * index + 1] += weight * Lift * (weight * Lift);
    }

    public double Chance(int index) => sums[2 * index] / sums[^1];

    /// <summary>How many equal weights would be as good as these (Kish).</summary>
    public double EffectiveSampleSize(int index) =>
        sums[2 * index + 1] is > 0 and var squares ? Math.Pow(sums[2 * index] * Lift / Math.Sqrt(squares), 2) : 0;

    /// <summary>The standard error of a chance over the chance, if the trials are independent.</summary>
    public double RelativeError(int index) => Math.Sqrt(Math.Max(0, 1 / EffectiveSampleSize(index) - 1 / sums[^1]));
}
