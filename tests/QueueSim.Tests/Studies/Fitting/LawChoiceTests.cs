using MathNet.Numerics.Distributions;
using QueueSim.Studies.Fitting;

namespace QueueSim.Tests.Studies.Fitting;

public class LawChoiceTests
{
    private const int Size = 20_000;

    private static readonly Dictionary<string, (Func<Random, double> Draw, double Mean, double Sd)> Laws = new()
    {
        ["exponential"] = (random => Exponential.Sample(random, 1 / 30.0), 30, 30),
        ["gamma"] = (random => Gamma.Sample(random, 3, 0.1), 30, Math.Sqrt(300)),
        ["lognormal"] = (
            random => LogNormal.Sample(random, 3, 0.8),
            Math.Exp(3.32),
            Math.Exp(3.32) * Math.Sqrt(Math.Exp(0.64) - 1)
        ),
        ["weibull"] = (
            random => Weibull.Sample(random, 2, 40),
            20 * Math.Sqrt(Math.PI),
            40 * Math.Sqrt(1 - Math.PI / 4)
        ),
        ["hyperexponential"] = (
            random => Exponential.Sample(random, random.NextDouble() < 0.2 ? 0.01 : 0.1),
            28,
            Math.Sqrt(4160 - 784)
        ),
    };

    [Test]
    public void A_law_is_recovered_from_its_values_whether_or_not_they_are_rounded(
        [ValueSource(nameof(Families))] string family,
        [Values] bool rounded
    )
    {
        var (draw, mean, sd) = Laws[family];
        var choice = new LawChoice(Draw(random => rounded ? Math.Round(draw(random)) : draw(random)), 1);

        Assert.That(choice.Type, Is.EqualTo(family));
        Assert.That(choice.Distribution.Mean, Is.EqualTo(mean).Within(4 * sd / Math.Sqrt(Size)));

        // No law here has a kurtosis above 36, so the sd's relative error is below 3 / sqrt(n).
        Assert.That(Math.Sqrt(choice.Distribution.Variance), Is.EqualTo(sd).Within(4 * 3 * sd / Math.Sqrt(Size)));
        Assert.That(choice.Ranking.Select(fit => fit.Aic), Is.Ordered.And.Exactly(5).Items);
    }

    [Test]
    public void The_search_finds_the_estimates_that_have_a_closed_form()
    {
        double[] values = Draw(Laws["lognormal"].Draw, 500);
        double mu = values.Average(Math.Log),
            variance = values.Average(value => Math.Pow(Math.Log(value) - mu, 2));
        var fits = new LawChoice(values, 1).Ranking.ToDictionary(fit => fit.Family);

        Assert.That(fits["exponential"].Distribution.Mean, Is.EqualTo(values.Average()).Within(0.02).Percent);
        Assert.That(fits["exponential"].Aic, Is.EqualTo(2 + 1000 * (Math.Log(values.Average()) + 1)).Within(0.01));
        Assert.That(fits["lognormal"].Distribution.Mean, Is.EqualTo(Math.Exp(mu + variance / 2)).Within(0.02).Percent);
    }

    [Test]
    public void The_test_of_fit_rejects_a_true_law_about_as_often_as_its_level()
    {
        const int Samples = 200;
        var random = new Random(1);
        int rejected = Enumerable
            .Range(0, Samples)
            .Count(_ =>
                LawFamily
                    .All[0]
                    .Fit(
                        new Sample(
                            [.. Enumerable.Range(0, 400).Select(_ => Math.Round(Exponential.Sample(random, 0.1)))],
                            1
                        )
                    )
                    .PValue < 0.2
            );

        Assert.That(rejected, Is.EqualTo(0.2 * Samples).Within(4 * Math.Sqrt(0.16 * Samples)));
    }

    [Test]
    public void Two_humps_get_the_empirical_law()
    {
        double[] values = Draw(random => Gamma.Sample(random, 30, random.Next(2) == 0 ? 1 : 0.2), 2000);
        var choice = new LawChoice(values, 1);

        Assert.That(choice.Type, Is.EqualTo("empirical"));
        Assert.That(choice.Distribution.Mean, Is.EqualTo(values.Average()).Within(1e-4));
    }

    [TestCase(new[] { 5.0, 5, 5 }, "deterministic")]
    [TestCase(new[] { 10.0, 20, 10, 30, 10, 20, 10, 10, 20, 30 }, "empirical")]
    public void A_tariff_is_not_smoothed(double[] values, string type) =>
        Assert.That(new LawChoice(values, 1).Type, Is.EqualTo(type));

    private static string[] Families() => [.. Laws.Keys];

    private static double[] Draw(Func<Random, double> draw, int size = Size)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, size).Select(_ => draw(random))];
    }
}
