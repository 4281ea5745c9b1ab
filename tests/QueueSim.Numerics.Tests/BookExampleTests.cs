using QueueSim.Examples;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests;

public class BookExampleTests
{
    private static readonly Lazy<Figure[]> Figures = new(() => [.. Figure.All()]);

    [Test]
    public void Every_estimate_is_within_sampling_error_of_its_exact_value()
    {
        using var all = Assert.EnterMultipleScope();
        foreach (var figure in Figures.Value.Where(figure => figure.Exact is not null))
        {
            Assert.That(
                figure.Estimate.Value,
                Is.EqualTo(figure.Exact.Value).Within(4 * figure.Estimate.StandardError),
                figure.Quantity
            );
            Assert.That(figure.Estimate.StandardError, Is.LessThan(0.03 * figure.Exact.Value), figure.Quantity);
        }
    }

    [Test]
    public void The_exact_values_agree_with_the_book_to_its_rounding()
    {
        var printed = Figures
            .Value.Where(figure => figure.Exact is not null && double.TryParse(figure.Book, out _))
            .ToList();
        Assert.That(
            printed.Select(figure => figure.Exact.Value),
            Is.EqualTo(printed.Select(figure => double.Parse(figure.Book, null))).Within(0.3).Percent
        );
    }

    // Edgeworth's series for Spearman's statistic gives 8.29e-6.
    [Test]
    public void The_rare_permutation_is_twice_as_likely_as_the_book_says_and_its_experiment_is_warned_of()
    {
        var (value, error) = Figures.Value.First(figure => figure.Example == "9x").Estimate;
        Assert.That(value, Is.EqualTo(8.29e-6).Within(4 * error));
        Assert.That(RarePermutation.BooksExperiment(seed: 1).Warning, Does.Contain("A few runs carry the estimate"));
    }

    [Test]
    public void Blackjacks_control_has_mean_zero_and_saves_what_the_book_says()
    {
        var source = new RandomStream(1);
        Sampled.AssertMean(Enumerable.Range(0, 10_000).Select(_ => Blackjack.Round(source).Controls[0]), 0);
        Assert.That(Figures.Value.Single(figure => figure.Example == "9j").Estimate.Value, Is.GreaterThan(15));
    }

    [Test]
    public void Video_poker_counts_its_deals_right_and_stratifying_keeps_the_mean()
    {
        const double Deals = 2_598_960;
        var (pat, _, otherChance) = VideoPoker.CountDeals();
        Assert.That(
            pat * Deals,
            Is.EqualTo(800 * 4 + 50 * 36 + 25 * 624 + 8 * 3744 + 5 * 5108 + 4 * 10_200).Within(1e-6)
        );
        Assert.That(otherChance * Deals, Is.EqualTo((1287 - 10) * (1024 - 4)).Within(1e-6));

        var games = Figures.Value.Where(figure => figure is { Example: "9s", Exact: null }).ToList();
        var (plain, stratified) = (games[0].Estimate, games[1].Estimate);
        Assert.That(
            stratified.Value,
            Is.EqualTo(plain.Value).Within(4 * double.Hypot(plain.StandardError, stratified.StandardError))
        );
        Assert.That(stratified.StandardError, Is.LessThan(plain.StandardError));
    }

    [Test]
    public void The_docs_quote_what_the_examples_print()
    {
        var folder = new DirectoryInfo(TestContext.CurrentContext.TestDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "QueueSim.sln")))
        {
            folder = folder.Parent;
        }

        Assert.That(
            File.ReadAllText(Path.Combine(folder.FullName, "docs", "books.md")),
            Does.Contain(Figure.Table(Figures.Value))
        );
    }
}
