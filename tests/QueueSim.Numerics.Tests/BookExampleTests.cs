using QueueSim.Examples;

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
        var printed = Figures.Value.Where(figure => figure.Exact is not null && figure.Book != "").ToList();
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
