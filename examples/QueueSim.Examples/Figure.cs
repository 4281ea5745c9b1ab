using QueueSim.Numerics.MonteCarlo;

namespace QueueSim.Examples;

/// <summary>
/// A quantity from a book's example: what the book prints, the exact value if there is one, and an estimate of it.
/// </summary>
internal sealed record Figure(
    string Example,
    string Quantity,
    string Book,
    double? Exact,
    (double Value, double StandardError) Estimate
)
{
    private const int Repeats = 20;

    public Figure(string example, string quantity, string book, double? exact, MonteCarloResult result)
        : this(example, quantity, book, exact, (result.Value, result.StandardError)) { }

    public static IEnumerable<Figure> All() =>
        InTheBooksOrder([
            .. QualityControl.Figures(),
            .. AntitheticsAndControls.Figures(),
            Lists.Reordered(),
            Blackjack.Saving(),
            .. ExponentialClocks.Coupons(),
            ExponentialClocks.Cells(),
            .. ConditioningAndStrata.Figures(),
            .. VideoPoker.Figures(),
            .. RareEvents.Figures(),
            .. BarrierOption.Figures(),
            LargestTerm.Tail(),
            .. Lists.Distinct(),
            .. DiscountedCost.Figures(),
        ]);

    /// <summary>
    /// The mean and standard error of something that has no interval of its own, such as a variance ratio, over
    /// independent experiments.
    /// </summary>
    public static (double Value, double StandardError) Repeated(Func<Experiment, double?> measure, int runs = 10_000)
    {
        double[] values =
        [
            .. Enumerable
                .Range(1, Repeats)
                .Select(seed => measure(new Experiment { Seed = seed, Runs = runs }) ?? double.NaN),
        ];
        double mean = values.Average();
        return (mean, Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (Repeats * (Repeats - 1))));
    }

    public static double RunVariance(MonteCarloResult result) =>
        result.StandardError * result.StandardError * result.Runs;

    public static double? PercentSaved(double? varianceRatio) => 100 * (1 - 1 / varianceRatio);

    public static string Table(IEnumerable<Figure> figures) =>
        "| Example | Quantity | In the book | Exact | Estimate | Standard error |\n|---|---|---|---|---|---|\n"
        + string.Concat(
            figures.Select(figure =>
                $"| {figure.Example} | {figure.Quantity} | {figure.Book} | {figure.Exact:g7} | "
                + $"{figure.Rounded()} | {figure.Estimate.StandardError:g2} |\n"
            )
        );

    // Lettered examples, then those named for a section, then the other book's.
    private static IEnumerable<Figure> InTheBooksOrder(Figure[] figures) =>
        figures.OrderBy(figure => figure.Example is ['9', not '.' and var letter] ? letter : char.MaxValue);

    private string Rounded() =>
        Estimate.Value.ToString(
            $"g{Math.Floor(Math.Log10(Estimate.Value)) - Math.Floor(Math.Log10(Estimate.StandardError)) + 2}",
            System.Globalization.CultureInfo.InvariantCulture
        );
}
