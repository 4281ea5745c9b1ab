using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Theory;

/// <summary>
/// The values come from the known-answer cases, or from mpmath by another route: matrix exponentials, gamma functions,
/// direct integrals.
/// </summary>
public class FormulasTests
{
    private static readonly QueueModel Clinic = Network(
        Poisson(1),
        Stop("desk", Exponential(0.5), 1, new Route(1, 0.8)),
        Stop("doctor", Exponential(2), 3, new Route(0, 0.25))
    );

    private static readonly QueueModel TwoClasses = Mixed(
        (Poisson(0.3), new(Exponential(0.5))),
        (Poisson(0.3), new(Erlang(2, 2)))
    );

    [TestCase(MeanWait, 0, 9)]
    [TestCase(MeanSojourn, 0, 10)]
    [TestCase(MeanQueueLength, 0, 8.1)]
    [TestCase(MeanInSystem, 0, 9)]
    [TestCase(Utilization, 0, 0.9)]
    [TestCase(Throughput, 0, 0.9)]
    [TestCase(WaitExceeds, 10, 0.3310914971)]
    [TestCase(SojournExceeds, 10, 0.3678794412)]
    [TestCase(WaitQuantile, 0.95, 28.90371758)]
    [TestCase(WaitQuantile, 0.05, 0)]
    [TestCase(SojournQuantile, 0.5, 6.931471806)]
    [TestCase(ServiceLevel, 5, 0.4541224063)]
    public void MM1_has_every_measure(MeasureKind kind, double argument, double value) =>
        Expect(MM(0.9), new(kind, argument), value);

    [TestCase(LossProbability, 0, 0.3397710526)]
    [TestCase(MeanWait, 0, 1.755580173)]
    [TestCase(Throughput, 0, 2.971030263)]
    [TestCase(ServiceLevel, 2, 0.4134059409)]
    [TestCase(ServedWithin, 2, 0.6261554308)]
    [TestCase(WaitExceeds, 30, 2.322641262e-31)]
    [TestCase(SojournExceeds, 2, 0.6813035970)]
    [TestCase(SojournExceeds, 30, 9.868817812e-13)]
    [TestCase(SojournQuantile, 1 - 0.6813035970, 2)]
    public void An_overloaded_MMcK_has_means_and_tails(MeasureKind kind, double argument, double value)
    {
        Expect(MM(4.5, 3).Holding(10), new(kind, argument), value);
        Expect(MM(4.5, 3).With(station => station with { WaitingRoom = 7 }), new(kind, argument), value);
    }

    [TestCase(WaitExceeds, 0.3999140082)]
    [TestCase(ServiceLevel, 0.3568777266)]
    [TestCase(ServedWithin, 0.5628519382)]
    [TestCase(MeanServedWait, 0.6938889222)]
    public void Erlang_A_with_a_capacity_matches_a_tagged_customers_chain(MeasureKind kind, double value) =>
        Expect(MM(4.5, 3).Holding(10).Impatient(Exponential(2)), new(kind, 0.7), value);

    [Test]
    public void Erlang_A_balking_and_machine_repair_match_their_known_values()
    {
        Expect(MM(102, 100).Impatient(Exponential(1)), new(AbandonProbability), 0.049917976);
        Expect(MM(102, 100).Impatient(Exponential(1)), new(ServiceLevel, 0.1), 0.7587772981);
        Expect(MM(2).Balking(0, 0, 0.25, 0.5, 0.75), new(LossProbability), 0.52);
        Expect(MM(2).Balking(0, 0, 0.25, 0.5, 0.75), new(MeanWait), 8 / 3.0);
        var repair = QueueModel.Of(new PopulationArrivals(10, Lognormal(5, 2.5)), Exponential(1), 2);
        Expect(repair, new(MeanInSystem), 2.40372153);
        Expect(repair, new(Throughput), 1.519255694);
        Expect(repair, new(MeanWait), 0.5821704929);
    }

    [Test]
    public void Erlangs_formulas_hold_with_very_many_servers()
    {
        Expect(MM(9900, 10_000), new(WaitExceeds), 0.2227769289);
        Expect(MM(999_000, 1_000_000), new(WaitExceeds), 0.2233033903);
        Expect(MG(20_100, Lognormal(1, 2), 20_000).Holding(20_000), new(LossProbability), 0.009101553085);
        Expect(MM(10_100, 10_000).Impatient(Exponential(1)), new(AbandonProbability), 0.01073385491);
        Expect(MM(1, 10_000), new(MeanWait), 0);
    }

    [Test]
    public void Far_tails_keep_their_relative_accuracy()
    {
        Expect(MM(0.8), new(WaitExceeds, 150), 7.486098375e-14);
        Expect(MM(2, 4).Holding(36), new(LossProbability), 2.024614293e-11);
    }

    [Test]
    public void Pollaczek_Khinchine_allows_for_batches_and_wrap_up()
    {
        Expect(MG(0.35, Lognormal(2, 1.6)), new(MeanWait), 3.826666667);
        Expect(
            QueueModel.Of(Poisson(0.25) with { Batch = new(new GeometricDistribution(0.4)) }, Erlang(2, 1)),
            new(MeanWait),
            5.25
        );
        Expect(MG(0.28, Exponential(2)).WrappingUp(Constant(0.5)), new(MeanSojourn), 4.783333333 + 2);
        Expect(MG(0.28, Exponential(2)).WrappingUp(Constant(0.5)), new(Utilization), 0.7);
    }

    [Test]
    public void GM1_solves_its_root_equation()
    {
        Expect(QueueModel.Of(new RenewalArrivals(Constant(1)), Exponential(0.8)), new(MeanWait), 1.354184672);
        Expect(QueueModel.Of(new RenewalArrivals(Lognormal(1, 1.2)), Exponential(0.8)), new(MeanInSystem), 4.425536135);
        Expect(
            QueueModel.Of(new RenewalArrivals(Uniform(0, 2)), Exponential(0.7)),
            new(WaitExceeds, 30),
            1.215461579e-08
        );
    }

    [TestCase("lifo", 2.333333333)]
    [TestCase("random", 2.333333333)]
    [TestCase("sjf", 1.312196683)]
    [TestCase("ljf", 4.322555075)]
    [TestCase("srpt", 0.8745666896)]
    [TestCase("ps", 2.333333333)]
    public void Each_discipline_has_its_mean_wait(string discipline, double value) =>
        Expect(MM(0.7).Ordered(discipline), new(MeanWait), value);

    [TestCase("sjf", 1.679628549, 3.575043261, 1.941366029)]
    [TestCase("ljf", 7.675379760, 15.49045772, 5.528663146)]
    [TestCase("srpt", 0.8535215592, 3.397334911, 1.019896332)]
    public void Orders_by_size_hold_for_singular_bounded_and_discrete_laws(
        string discipline,
        double gamma,
        double uniform,
        double discrete
    )
    {
        Expect(MG(0.7, new(new GammaDistribution(0.5, 2))).Ordered(discipline), new(MeanWait), gamma);
        Expect(MG(0.9, Uniform(0, 2)).Ordered(discipline), new(MeanWait), uniform);
        var atoms = new DiscreteDistribution([0, 0.5, 2, 7], [0.1, 0.5, 0.3, 0.1]);
        Expect(MG(0.4, new(atoms)).Ordered(discipline), new(MeanWait), discrete);
        Expect(
            MG(0.4, new(new MixtureDistribution([1, 1e-13], [atoms, new UniformDistribution(0, 1)])))
                .Ordered(discipline),
            new(MeanWait),
            discrete
        );
    }

    [Test]
    public void Srpt_has_a_mean_wait_without_a_second_moment() =>
        Expect(MG(0.2, Pareto(1.5, 1)).Ordered("srpt"), new(MeanWait), 1.662907313);

    [TestCase("leastWork", 0.5470494418)]
    [TestCase("random", 2.333333333)]
    [TestCase("roundRobin", 1.357727349)]
    public void Three_dispatch_rules_have_formulas(string rule, double value) =>
        Expect(MM(2.1, 3).Dispatched(rule), new(MeanWait), value);

    [TestCase("priority", 1.147058824, 4.588235294)]
    [TestCase("preemptivePriority", 0.08823529412, 4.941176471)]
    public void Priorities_follow_Cobham(string discipline, double first, double second)
    {
        Expect(TwoClasses.Ordered(discipline), new(MeanWait) { Class = "a" }, first);
        Expect(TwoClasses.Ordered(discipline), new(MeanWait) { Class = "b" }, second);
        Expect(TwoClasses.Ordered(discipline), new(MeanWait), (first + second) / 2);
    }

    [TestCase("priority")]
    [TestCase("preemptivePriority")]
    public void Priorities_among_like_classes_keep_Erlangs_overall_wait(string discipline)
    {
        var model = Mixed((Poisson(4), new(Exponential(1))), (Poisson(5), new(Exponential(1))))
            .Staffed(Servers.Fixed(10))
            .Ordered(discipline);
        Expect(model, new(MeanWait), 0.6687315241);
        Assert.That(Formulas.Exact(model, new(MeanWait) { Class = "a" }), Is.LessThan(0.2));
    }

    [Test]
    public void A_Jackson_network_has_whole_stays_and_visits()
    {
        Expect(Clinic, new(MeanSojourn), 4.555555556);
        Expect(Clinic, new(MeanWait), 1.930555556);
        Expect(Clinic, new(MeanWait) { Station = "doctor" }, 0.8888888889);
        Expect(Clinic, new(Utilization) { Station = "desk" }, 0.625);
        Expect(Clinic, new(Throughput), 1);
        Expect(Clinic, new(Throughput) { Station = "desk" }, 1.25);
    }

    [Test]
    public void Flows_and_counts_are_known_without_the_waits()
    {
        Expect(
            QueueModel.Of(new RenewalArrivals(Uniform(0, 0.5)), Lognormal(2, 1), int.MaxValue),
            new(MeanInSystem),
            8
        );
        Expect(
            QueueModel.Of(
                new MarkovModulatedArrivals(
                    [0.3, 1.5],
                    [
                        [0, 0.1],
                        [0.3, 0],
                    ]
                ),
                Exponential(1)
            ),
            new(Utilization),
            0.6
        );
        Expect(
            QueueModel.Of(new PoissonArrivals(new SineRate(4, 3, 24)), Exponential(1), 5).Until(30),
            new(MeasureKind.Arrivals),
            131.4591559
        );
        Expect(MM(1.9, 2).Holding(30).Until(2) with { StartsStationary = true }, new(InSystemAtClose), 11.41841091);
    }

    [Test]
    public void No_formula_outlives_its_assumptions()
    {
        (QueueModel Model, Measure Measure)[] unknown =
        [
            (MG(0.5, Exponential(1) with { Autocorrelation = 0.5 }), new(MeanWait)),
            (MG(0.5, Uniform(0, 2) with { Sequence = [0.5, 1.5] }), new(MeanWait)),
            (MG(1, Erlang(2, 1), 2), new(MeanWait)),
            (MG(0.5, Erlang(2, 1)).Holding(3), new(LossProbability)),
            (MM(0.5).Until(10), new(MeanWait)),
            (MM(0.5).Ordered("lifo"), new(WaitExceeds, 1)),
            (MM(0.5).Ordered("ps"), new(WaitExceeds)),
            (MM(0.5).Ordered("mine"), new(MeanWait)),
            (MM(0.5).Impatient(Constant(1)), new(MeanWait)),
            (MM(1, 2).Dispatched("shortestQueue"), new(MeanWait)),
            (Clinic, new(WaitExceeds, 1)),
            (Clinic.Holding(5), new(Throughput)),
        ];
        Assert.That(unknown.Select(question => Formulas.Exact(question.Model, question.Measure)), Is.All.Null);
    }

    private static void Expect(QueueModel model, Measure measure, double value) =>
        Assert.That(Formulas.Exact(model, measure), Is.EqualTo(value).Within(3e-8 * value), measure.Name);
}
