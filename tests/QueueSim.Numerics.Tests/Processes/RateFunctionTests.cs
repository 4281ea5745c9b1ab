using CsCheck;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.Processes;

public class RateFunctionTests
{
    private static readonly RateFunction[] Rates =
    [
        new ConstantRate(2),
        new StepRate([0, 1, 2.5], [3, 0, 1]),
        new StepRate([0.1, 0.2], [0, 5], period: 0.3),
        new LinearRate([1, 2, 4], [1, 0, 3]),
        new LinearRate([0.5, 2], [4, 1], period: 3),
        new LinearRate([0, 1, 2], [0, 3, 1], period: 2),
        new SineRate(2, 2, 1.5),
        new SineRate(2, -1, 40),
    ];

    [Test]
    public void Steps_and_lines_take_their_values_and_wrap_round_a_period()
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(new[] { 0, 1, 2.4, 2.5, 99 }.Select(Rates[1].At), Is.EqualTo(new double[] { 3, 0, 0, 1, 1 }));
        Assert.That(new[] { 0, 1.5, 3, 99 }.Select(Rates[3].At), Is.EqualTo(new[] { 1, 0.5, 1.5, 3 }));
        Assert.That(new[] { 0, 2.5, 3.5, 5 }.Select(Rates[4].At), Is.EqualTo(new double[] { 3, 2, 4, 1 }));
        Assert.That(
            Rates.Select(rate => rate.LongRunRate),
            Is.EqualTo(new[] { 2, 1, 10.0 / 3, 3, 2.5, 1.75, 2, 2 }).Within(1e-12)
        );
        Assert.That(
            Rates[..5].Select(rate => rate.SettlesAt),
            Is.EqualTo(new[] { 0, 2.5, double.PositiveInfinity, 4, double.PositiveInfinity })
        );
    }

    [TestCaseSource(nameof(Rates))]
    public void Many_amounts_are_inverted_as_each_is_alone(RateFunction rate)
    {
        double[] amounts = [.. Enumerable.Range(0, 1001).Select(i => i / 40.0)];
        double[] alone = Array.ConvertAll(amounts, rate.InverseIntegral);

        rate.InverseIntegrals(amounts);

        Assert.That(amounts, Is.EqualTo(alone).Within(rate is PiecewiseRate ? 0 : 1e-4));
    }

    [TestCaseSource(nameof(Rates))]
    public void The_integral_adds_up_the_rate(RateFunction rate) =>
        Assert.That(
            rate.Integral(7.3),
            Is.EqualTo(Enumerable.Range(0, 73_000).Sum(i => rate.At((i + 0.5) * 1e-4) * 1e-4)).Within(1e-6)
        );

    [TestCaseSource(nameof(Rates))]
    public void The_inverse_undoes_the_integral_and_the_bound_holds(RateFunction rate) =>
        Gen.Double[0, 500]
            .Sample(
                x =>
                {
                    var (bound, until) = rate.BoundFrom(x);
                    return Math.Abs(rate.Integral(rate.InverseIntegral(x)) - x) <= 1e-12 * x + 1e-300
                        && until > x
                        && rate.At((x + Math.Min(until, x + 9)) / 2) <= bound + 1e-12;
                },
                seed: "0000000000a1",
                iter: 2000,
                threads: 1
            );

    [Test]
    public void A_rate_that_ends_at_zero_never_reaches_more_than_its_total()
    {
        var rate = new LinearRate([0, 2], [3, 0]);
        Assert.That(new[] { 3, 3.001 }.Select(rate.InverseIntegral), Is.EqualTo(new[] { 2, double.PositiveInfinity }));
        Assert.That(
            PoissonProcess.OnLine(rate, double.PositiveInfinity, new RandomStream(1), "thinning"),
            Is.All.LessThan(2)
        );
    }

    [Test]
    public void Each_method_gives_Poisson_counts(
        [Values("inversion", "thinning", "orderStatistics")] string method,
        [Values(2, 4, 6)] int rate
    )
    {
        var source = new RandomStream(1);
        double[][] paths =
        [
            .. Enumerable.Range(0, 4000).Select(_ => PoissonProcess.OnLine(Rates[rate], 4, source, method).ToArray()),
        ];
        Assert.That(paths[0], Is.Ordered);
        Sampled.AssertFollows(
            new PoissonDistribution(Rates[rate].Integral(4) - Rates[rate].Integral(1.1)),
            [.. paths.Select(path => (double)path.Count(time => time > 1.1))]
        );
    }

    [Test]
    public void A_patch_of_the_plane_has_a_Poisson_count()
    {
        var source = new RandomStream(1);
        double[] Counts(Func<IEnumerable<(double X, double Y)>> points) =>
            [
                .. Enumerable
                    .Range(0, 5000)
                    .Select(_ => (double)points().Count(point => point is { X: > 0.5 and < 1, Y: > 0 and < 1 })),
            ];
        Sampled.AssertFollows(
            new PoissonDistribution(1.5),
            Counts(() => PoissonProcess.InPlane(3, source).TakeWhile(point => double.Hypot(point.X, point.Y) < 1.5))
        );
        Sampled.AssertFollows(
            new PoissonDistribution(1.5),
            Counts(() => PoissonProcess.UnderCurve(3, new LinearRate([0, 2], [0, 4]), 2, source))
        );
    }
}
