using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Tests.Estimators.RareEvents;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Estimators.Importance;

/// <summary>
/// Far tails of M/G/1 are Cramér and Lundberg's constant times exp(−θx), from mpmath. Losses come from solving each
/// queue's Markov chain.
/// </summary>
public class ImportanceEstimatorTests
{
    private static readonly QueueModel ErlangQueue = MG(0.7, Erlang(2, 1));

    private static readonly QueueModel Batched = QueueModel.Of(
        Poisson(0.25) with
        {
            Batch = new(new GeometricDistribution(0.4)),
        },
        Exponential(1)
    );

    /// <summary>The wait steps up or down by 1, so P(wait ≥ k) = (3/7)^k.</summary>
    private static readonly QueueModel Lattice = QueueModel.Of(
        new RenewalArrivals(Constant(1)),
        new(new DiscreteDistribution([0, 2], [0.7, 0.3]))
    );

    [TestCaseSource(nameof(LightLaws))]
    public void Every_light_tailed_law_is_tilted(
        Distribution service,
        double rate,
        double threshold,
        double wait,
        double sojourn
    )
    {
        Ask(MG(rate, new(service)), new(WaitExceeds, threshold)).Matches(wait);
        Ask(MG(rate, new(service)), new(SojournExceeds, threshold)).Matches(sojourn);
    }

    [Test]
    public void Gaps_and_batches_are_tilted_too()
    {
        Ask(QueueModel.Of(new RenewalArrivals(Uniform(0, 2)), Exponential(0.7)), new(WaitExceeds, 30))
            .Matches(1.215461579e-08);
        Ask(Batched, new(WaitExceeds, 150)).Matches(0.85 * Math.Exp(-0.15 * 150));
        Ask(Batched, new(SojournExceeds, 1)).Matches(Math.Exp(-0.15));
        Ask(Lattice, new(WaitExceeds, 30)).Matches(Math.Pow(3 / 7.0, 31));
    }

    [Test]
    public void A_wait_that_is_rare_because_the_load_is_light_is_found()
    {
        var appointments = QueueModel.Of(new RenewalArrivals(Constant(25)), Exponential(1));
        Ask(appointments, new(WaitExceeds)).Matches(Math.Exp(-25));
        Ask(MG(1e-5, Erlang(2, 1)), new(WaitExceeds)).Matches(1e-5);
        Ask(MG(1e-5, Constant(1)), new(WaitExceeds, 0.25)).Matches(0.75e-5);
        Ask(QueueModel.Of(new RenewalArrivals(Uniform(1, 2)), Uniform(0, 1.001)), new(WaitExceeds))
            .Matches(0.001 * 0.001 / 2 / 1.001);
    }

    [Test]
    public void Quantiles_are_found_far_out_at_zero_and_on_a_lattice()
    {
        Ask(MG(0.7, Constant(1)), new(WaitQuantile, 1 - 1e-9)).Matches(30.34748716);
        Ask(MM(0.5), new(SojournQuantile, 0.5)).Matches(2 * Math.Log(2));
        Ask(MM(0.2), new(WaitQuantile, 0.5)).Matches(0);
        var step = Ask(Lattice, new(WaitQuantile, 1 - 1e-9)).Matches(24);
        Assert.That(step.Lower <= 24 && step.Upper >= 24);
    }

    [Test]
    public void The_last_customer_may_come_early_late_or_to_an_overloaded_queue()
    {
        Ask(MM(0.5).First(20), new(LastWaitExceeds, 30)).Matches(2.145218766e-08);
        Ask(MM(0.85).First(10), new(LastWaitExceeds, 30)).Matches(7.31713818e-09);
        Ask(MM(0.5).First(2000), new(LastWaitExceeds, 30)).Matches(0.5 * Math.Exp(-15));
        Ask(MM(3).First(2), new(LastWaitExceeds, 30)).Matches(0.75 * Math.Exp(-30));
    }

    [TestCase(0.5, 1, 40)]
    [TestCase(0.9, 1, 5)]
    [TestCase(0.001, 1, 5)]
    [TestCase(2, 4, 36)]
    [TestCase(4, 20, 20)]
    [TestCase(60, 120, 140)]
    public void Markovian_losses_match_their_formula(double rate, int servers, int capacity)
    {
        var model = MM(rate, servers).Holding(capacity);
        Ask(model, new(LossProbability), 0.05).Matches(Formulas.Exact(model, new(LossProbability))!.Value);
    }

    [TestCaseSource(nameof(Buffers))]
    public void Losses_are_found_for_other_laws(QueueModel model, double loss) =>
        Ask(model, new(LossProbability), 0.05).Matches(loss);

    [Test]
    public void Intervals_cover()
    {
        Ask(ErlangQueue, new(WaitExceeds, 60), 0.05).Covers(1.052861352e-11, 100);
        Ask(ErlangQueue, new(WaitExceeds), 0.05).Covers(0.7, 100);
        Ask(ErlangQueue, new(WaitQuantile, 1 - 1e-9), 0.05).Covers(49.05643406, 30);
        Ask(MM(0.85).First(10), new(LastWaitExceeds, 30), 0.1).Covers(7.31713818e-09, 100);
        Ask(MG(2, Erlang(2, 1), 4).Holding(30), new(LossProbability), 0.1).Covers(1.021225971e-11, 60);
        Ask(MM(4, 20).Holding(20), new(LossProbability), 0.1).Covers(8.277463662e-09, 60);
    }

    [Test]
    public void Work_grows_no_faster_than_the_threshold()
    {
        double[] perUnitOfThreshold =
        [
            .. new[] { 16.0, 165 }.Select(x => Work(ErlangQueue, new(WaitExceeds, x)) / x),
            .. new[] { 8, 76 }.Select(k => Work(MG(0.5, Erlang(2, 1)).Holding(k), new(LossProbability)) / k),
        ];
        Assert.That(perUnitOfThreshold[1], Is.LessThan(1.5 * perUnitOfThreshold[0]));
        Assert.That(perUnitOfThreshold[3], Is.LessThan(1.5 * perUnitOfThreshold[2]));

        static double Work(QueueModel model, Measure measure)
        {
            var estimate = (Ask(model, measure) with { Run = new() { Customers = 2_000_000 } }).Run().Results[0];
            return estimate.Customers * Math.Pow(estimate.StandardError / estimate.Value, 2);
        }
    }

    [Test]
    public void What_no_tilt_reaches_is_refused_with_the_reason()
    {
        Ask(MG(0.5, Lognormal(1, 1)), new(WaitExceeds, 100)).IsRefused("heavy tail");
        Ask(MM(0.5), new(MeanWait)).IsRefused("rare events");
        Ask(MM(1, 2), new(WaitExceeds, 30)).IsRefused("several servers");
        Ask(MM(1.5).Holding(9), new(LossProbability)).IsRefused("load is 1 or more");
        Ask(MG(4, Erlang(2, 1), 30).Holding(30), new(LossProbability)).IsRefused("hardly ever all busy");
        Ask(MM(0.5), new(WaitExceeds, 1e9)).IsRefused("too small");
    }

    private static Scenario Ask(QueueModel model, Measure measure, double precision = 0.02) =>
        RareRuns.Ask("importance", measure, precision, model);

    private static IEnumerable<TestCaseData> LightLaws()
    {
        (string Name, Distribution Law, double Rate, double Threshold, double Wait, double Sojourn)[] cases =
        [
            ("constant", new DeterministicDistribution(1), 0.7, 40, 1.473671721e-12, 2.895705129e-12),
            ("uniform", new UniformDistribution(0, 2), 0.7, 40, 2.131105676e-9, 3.631647084e-9),
            ("Weibull", new WeibullDistribution(1.5, 1), 0.7, 40, 2.679361224e-11, 4.973262557e-11),
            (
                "hyperexponential",
                MixtureDistribution.Hyperexponential([0.9, 0.1], [0.5, 4]),
                0.7,
                200,
                1.353842577e-13,
                1.632402509e-13
            ),
            (
                "empirical",
                DiscreteDistribution.Empirical([0.5, 0.5, 1, 2, 6]),
                0.35,
                200,
                3.991694268e-14,
                5.734883686e-14
            ),
            (
                "mixture",
                new MixtureDistribution(
                    [0.25, 0.75],
                    [new ExponentialDistribution(2), new DeterministicDistribution(1)]
                ),
                0.56,
                100,
                3.871473998e-11,
                5.490675804e-11
            ),
            (
                "sum",
                new SumDistribution([new DeterministicDistribution(0.5), new ExponentialDistribution(2)]),
                0.28,
                150,
                1.773137673e-10,
                2.706294059e-10
            ),
            ("triangular", new TriangularDistribution(0.5, 1, 2), 0.6, 40, 4.417114504e-10, 8.337446643e-10),
            ("beta", new BetaDistribution(4, 3, 0, 2), 0.6, 40, 1.401774953e-10, 2.712149884e-10),
            (
                "truncated normal",
                new TruncatedDistribution(new NormalDistribution(1, 2), 0),
                0.3,
                80,
                5.665286047e-11,
                1.114363461e-10
            ),
        ];
        return cases.Select(each =>
            new TestCaseData(each.Law, each.Rate, each.Threshold, each.Wait, each.Sojourn).SetArgDisplayNames(each.Name)
        );
    }

    private static IEnumerable<TestCaseData> Buffers()
    {
        (string Name, QueueModel Model, double Loss)[] cases =
        [
            ("M/D/1", MG(0.5, Constant(1)).Holding(20), 1.417780161e-11),
            ("M/E2/1", MG(0.5, Erlang(2, 1)).Holding(25), 1.416145124e-10),
            ("M/E2/1, light", MG(0.01, Erlang(2, 1)).Holding(6), 1.121837528e-13),
            ("M/E2/4, light", MG(0.5, Erlang(2, 1), 4).Holding(8), 1.591628804e-07),
            ("M/E2/10", MG(7, Erlang(2, 1), 10).Holding(50), 6.781639194e-10),
            (
                "E2/M/4",
                QueueModel.Of(new RenewalArrivals(Erlang(2, 0.5)), Exponential(1), 4).Holding(25),
                8.993841776e-11
            ),
            (
                "E2/M/20",
                QueueModel.Of(new RenewalArrivals(Erlang(2, 0.25)), Exponential(1), 20).Holding(22),
                4.350732185e-14
            ),
            (
                "batches",
                QueueModel
                    .Of(Poisson(0.5) with { Batch = new(new GeometricDistribution(0.5)) }, Exponential(1), 2)
                    .Holding(70),
                9.578271999e-10
            ),
        ];
        return cases.Select(each => new TestCaseData(each.Model, each.Loss).SetArgDisplayNames(each.Name));
    }
}
