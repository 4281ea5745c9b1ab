using QueueSim.Numerics.Distributions;
using QueueSim.Reporting.Charts;

namespace QueueSim.Reporting.Tests.Charts;

public class HistogramChartTests
{
    private const int Count = 20_000;

    private static IEnumerable<Distribution> Laws =>
        [
            new ExponentialDistribution(3),
            new CauchyDistribution(0, 1),
            new GammaDistribution(0.3, 2),
            new PoissonDistribution(4),
            new GeometricDistribution(0.01),
            new DeterministicDistribution(2.5),
        ];

    [TestCaseSource(nameof(Laws))]
    public void Each_bar_holds_the_share_that_the_law_gives_it(Distribution law)
    {
        Chart chart = HistogramChart.Of(
            law.GetType().Name,
            Enumerable.Range(0, Count).Select(i => law.Quantile((i + 0.5) / Count)),
            law
        );
        Pictures.Draw(chart);

        Panel panel = chart.Panels.Single();
        var bars = panel.Marks.OfType<Bars>().Single().Items;
        double Share((double From, double To, double Height) bar) =>
            bar.Height * (panel.Y.Title == "Density" ? bar.To - bar.From : 1);

        // The outer bars may be cut short.
        Assert.That(
            bars.Skip(1).SkipLast(1).Select(bar => Share(bar) - (law.Cdf(bar.To) - law.Cdf(bar.From))),
            Is.All.InRange(-2.0 / Count, 2.0 / Count)
        );
        Assert.That(bars.Sum(Share), Is.InRange(0.9, 1 + 1e-9));
    }
}
