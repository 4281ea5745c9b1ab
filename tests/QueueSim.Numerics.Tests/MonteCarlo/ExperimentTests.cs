using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.MonteCarlo;

public class ExperimentTests
{
    private static readonly ExponentialDistribution Unit = new(1);
    private static readonly PoissonDistribution Count = new(2);

    // E exp(U + V) is (e − 1)², and a unit exponential beyond 20 has mean 21.
    private static readonly double Truth = Math.Pow(Math.E - 1, 2);

    private static readonly Dictionary<
        string,
        (Func<Experiment, MonteCarloResult> Run, double Truth, double LeastRatio)
    > Methods = new()
    {
        ["plain"] = (e => e.Plain(Smooth), Truth, 0.99),
        ["plain, rare"] = (e => (e with { Precision = 0.3 }).Plain(s => s.NextUniform() < 0.01 ? 1 : 0), 0.01, 0.99),
        ["antithetic"] = (e => e.Antithetic(Smooth), Truth, 5),
        ["controls"] = (
            e =>
                e.Controlled(s =>
                    (s.NextUniform(), s.NextUniform()) is var (u, v)
                        ? (Math.Exp(u + v), [u - 0.5, v - 0.5, u + v - 1, 0])
                        : default
                ),
            Truth,
            10
        ),
        ["combined"] = (
            e => e.Combined(s => Math.Exp(s.NextUniform()) is var x ? [x, Math.E / x] : []),
            Math.E - 1,
            40
        ),
        ["stratified"] = (e => e.Stratified(20, Smooth), Truth, 1.7),
        ["Neyman"] = (
            e => e.StratifiedByCase([0.9, 0.1, 0], (i, s) => (1 + 99 * i) * s.NextUniform(), Allocation.Neyman),
            5.45,
            15
        ),
        ["monotone"] = (e => e.StratifiedMonotone(50, 2, Smooth), Truth, 4),
        ["count"] = (e => e.StratifiedOnCount(Count, Sums), 2, 2),
        ["compound"] = (e => e.Compound(Count, Unit, terms => terms.Sum()), 2, 3.5),
        ["normal strata"] = (
            e => e.StratifiedNormal(50, [2, -1], z => Math.Exp(0.4 * z[0] - 0.3 * z[1])),
            Math.Exp(0.125),
            8
        ),
        ["post-stratified"] = (
            e =>
                e.PostStratified([.. Enumerable.Range(0, 40).Select(n => Count.Density(n))], s =>
                    (int)Count.Sample(s) is var n ? (n, Sums(s).ElementAt(n)) : default
                ),
            2,
            1.7
        ),
        ["tilting"] = (
            e => (e with { Precision = 0.1 }).Importance(s => s.DrawTilted(Unit, 0.95) > 20 ? 1 : 0),
            Math.Exp(-20),
            1e7
        ),
        ["conditional"] = (e => e.Conditional(s => s.DrawTilted(Unit, 0.95) is > 20 and var x ? x : null), 21, 1e7),
        ["difference"] = (e => e.Difference(Smooth, s => 2 * (s.NextUniform() + s.NextUniform())), Truth - 2, 8),
    };

    private static IEnumerable<string> MethodNames => Methods.Keys;

    [TestCaseSource(nameof(MethodNames))]
    public void Nine_in_ten_intervals_hold_the_truth_when_the_run_stops_at_a_precision(string method)
    {
        const int Seeds = 300;
        var (run, truth, leastRatio) = Methods[method];
        var results = Enumerable
            .Range(1, Seeds)
            .Select(seed =>
                run(
                    new Experiment
                    {
                        Seed = seed,
                        Precision = 0.03,
                        Confidence = 0.9,
                    }
                )
            )
            .ToList();
        using var all = Assert.EnterMultipleScope();
        Assert.That(
            results.Count(result => result.Lower <= truth && truth <= result.Upper),
            Is.EqualTo(0.9 * Seeds).Within(3.5 * Math.Sqrt(0.09 * Seeds))
        );
        Assert.That(results.Select(result => result.Warning), Is.All.Null);
        Assert.That(results.Average(result => result.VarianceRatio), Is.GreaterThan(leastRatio));
        Sampled.AssertMean(results.Select(result => result.Value), truth);
    }

    [Test]
    public void A_run_grows_until_it_is_as_precise_as_asked()
    {
        var result = new Experiment { Precision = 0.002 }.Plain(Smooth);
        Assert.That((result.Upper - result.Lower) / 2 / result.Value, Is.InRange(0.001, 0.002));
    }

    [Test]
    public void A_seed_repeats_its_result_and_another_does_not()
    {
        var first = new Experiment { Seed = 7 }.Antithetic(Smooth);
        Assert.That(
            first,
            Is.EqualTo(new Experiment { Seed = 7 }.Antithetic(Smooth))
                .And.Not.EqualTo(new Experiment().Antithetic(Smooth))
        );
    }

    [Test]
    public void No_events_give_a_bound_and_a_warning()
    {
        var result = new Experiment { MaxRuns = 10_000 }.Plain(s => s.NextUniform() < 1e-9 ? 1 : 0);
        Assert.That(
            result,
            Has.Property("Runs")
                .EqualTo(10_000)
                .And.Property("Upper")
                .GreaterThan(3e-4)
                .And.Property("Warning")
                .Contains("no variation")
        );
    }

    [Test]
    public void A_condition_that_never_holds_gives_no_number()
    {
        var result = new Experiment { MaxRuns = 1000 }.Conditional(_ => null);
        Assert.That(result, Has.Property("Value").NaN.And.Property("Warning").Not.Null);
    }

    [Test]
    public void An_infinite_variance_is_warned_of()
    {
        var pareto = new ParetoDistribution(1.2, 1);
        Assert.That(
            new Experiment { MaxRuns = 200_000, Precision = 0.2 }
                .Plain(pareto.Sample)
                .Warning,
            Does.Contain("heavy tail")
        );
    }

    [Test]
    public void A_mean_of_zero_needs_an_absolute_precision()
    {
        var experiment = new Experiment { MaxRuns = 50_000 };
        Assert.That(experiment.Plain(NormalDistribution.Standard.Sample).Warning, Does.Contain("AbsolutePrecision"));
        Assert.That(
            (experiment with { AbsolutePrecision = 0.02 }).Plain(NormalDistribution.Standard.Sample).Warning,
            Is.Null
        );
    }

    [Test]
    public void A_perfect_control_still_covers_the_truth()
    {
        var result = new Experiment { MaxRuns = 10_000 }.Controlled(s =>
            s.NextUniform() is var u ? (0.1 + 3 * u, [u - 0.5]) : default
        );
        Assert.That(
            result,
            Has.Property("Lower").LessThanOrEqualTo(1.6).And.Property("Upper").GreaterThanOrEqualTo(1.6)
        );
    }

    [Test]
    public void Mistakes_are_refused()
    {
        var experiment = new Experiment();
        Assert.That(() => experiment.Plain(_ => double.NaN), Throws.ArgumentException.With.Message.Contains("finite"));
        Assert.That(
            () => experiment.PostStratified([0.5, 0.5], s => (s.NextUniform() < 0.2 ? 0 : 1, 1.0)),
            Throws.ArgumentException.With.Message.Contains("probabilities")
        );
        Assert.That(
            () => experiment.StratifiedOnCount(Unit, Sums),
            Throws.ArgumentException.With.Message.Contains("whole numbers")
        );
        Assert.That(
            () => (experiment with { Confidence = 95 }).Plain(Smooth),
            Throws.ArgumentException.With.Message.Contains("Confidence")
        );
    }

    private static double Smooth(IUniformSource source) => Math.Exp(source.NextUniform() + source.NextUniform());

    private static IEnumerable<double> Sums(IUniformSource source)
    {
        for (double sum = 0; ; sum += 2 * source.NextUniform())
        {
            yield return sum;
        }
    }
}
