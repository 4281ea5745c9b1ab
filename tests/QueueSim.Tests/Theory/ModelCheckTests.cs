using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Theory;

public class ModelCheckTests
{
    private static readonly Station Feeder = Stop("desk", Exponential(0.1), 1, new Route(1, 1));
    private static readonly Station Lab = Stop("lab", Exponential(1));
    private static readonly Servers EndsEmpty = new([0, 5], [1, 0]);
    private static readonly Servers HalfTime = new([0, 50], [2, 0]) { Period = 100 };

    [TestCaseSource(nameof(Refusals))]
    public void A_model_without_an_answer_is_refused_at_its_key(QueueModel model, string key, string words)
    {
        var problem = Assert.Throws<InputException>(() => Check(model)).Problems.Single();
        Assert.That(problem.Key, Is.EqualTo(key));
        Assert.That(problem.Message, Does.Contain(words));
    }

    [TestCaseSource(nameof(Accepted))]
    public void A_sound_model_passes_and_knows_whether_it_is_surely_stable(QueueModel model, bool isSure)
    {
        Assert.That(Check(model), Is.Empty);
        Assert.That(ModelCheck.IsSurelyStable(model), Is.EqualTo(isSure));
        Assert.That(ModelCheck.Check(model, DefaultMeasures.For([model]), new RunSettings(), null), Is.Empty);
    }

    [Test]
    public void All_problems_come_at_once()
    {
        Measure[] measures =
        [
            new(TotalWait),
            new(Overtime),
            new(LastWait),
            new(MeanWait) { Class = "nobody" },
            new(WaitQuantile, 95),
        ];
        var error = Assert.Throws<InputException>(() =>
            ModelCheck.Check(MM(1.2), measures, new RunSettings { Replications = 10 }, null)
        );
        Assert.That(
            error.Problems.Select(problem => problem.Key),
            Is.EquivalentTo(Enumerable.Repeat("measures", 5).Append("run.replications").Append("servers"))
        );
    }

    [Test]
    public void Windows_need_a_span_and_are_limited()
    {
        Assert.That(
            () => ModelCheck.Check(MM(0.5), [], new RunSettings(), 1),
            Throws.TypeOf<InputException>().With.Message.Contains("Nothing repeats")
        );
        Assert.That(
            () => ModelCheck.Check(MM(0.5).Until(2001), [], new RunSettings(), 1),
            Throws.TypeOf<InputException>().With.Message.Contains("2001 windows")
        );
        Assert.That(ModelCheck.Check(MM(0.5).Until(2000), [], new RunSettings(), 1), Is.Empty);
    }

    [Test]
    public void A_heavy_tail_warns_wherever_the_mean_may_be_finite()
    {
        var heavy = MG(0.2, Pareto(1.5, 1));
        QueueModel[] models =
        [
            MG(0.2, Pareto(3, 1)),
            heavy.Ordered("ps"),
            heavy.Ordered("srpt"),
            heavy.Holding(5),
            heavy.Staffed(Servers.Fixed(3)),
            heavy.Until(10),
        ];
        Assert.That(models.Select(model => Check(model).Single().Code), Is.All.EqualTo("heavy-tail"));
        Assert.That(Check(MG(0.2, Pareto(4.5, 1))), Is.Empty);
    }

    [Test]
    public void Default_measures_suit_every_policy()
    {
        Assert.That(
            Names(MM(0.5), MM(0.5).Holding(3)),
            Is.EqualTo("meanWait waitExceeds(0) meanSojourn meanQueueLength utilization lossProbability throughput")
        );
        Assert.That(Names(MG(0.2, Pareto(1.5, 1))), Is.EqualTo("waitExceeds(0) utilization"));
        Assert.That(Names(MM(3, int.MaxValue)), Is.EqualTo("meanSojourn meanInSystem"));
        Assert.That(Names(Network(Poisson(0.5), Feeder, Lab)), Does.EndWith("meanWait[lab] utilization[lab]"));

        static string Names(params QueueModel[] models) =>
            string.Join(' ', DefaultMeasures.For(models).Select(measure => measure.Name));
    }

    private static IReadOnlyList<Warning> Check(QueueModel model) =>
        ModelCheck.Check(model, [new Measure(MeanWait)], new RunSettings(), null);

    private static IEnumerable<TestCaseData> Refusals()
    {
        (string Name, QueueModel Model, string Key, string Words)[] cases =
        [
            ("overload", MM(1.2), "servers", "load of the queue is 1.2"),
            ("a load of exactly 1", MG(10, Exponential(0.3), 3), "servers", "at least 4 servers"),
            (
                "overload by batches",
                QueueModel.Of(Poisson(0.4) with { Batch = Constant(3) }, Exponential(1)),
                "servers",
                "1.2"
            ),
            ("overload by wrap-up", MM(0.8).WrappingUp(Constant(0.5)), "servers", "1.2"),
            ("overload despite balking", MM(3).Balking(0, 0.5), "servers", "1.5"),
            (
                "overload by the patient class",
                Mixed(
                    (Poisson(1.1), new(Exponential(1))),
                    (Poisson(1), new(Exponential(1)) { Patience = Constant(1) })
                ),
                "servers",
                "1.1"
            ),
            ("overload over the shifts", MM(1.2).Staffed(HalfTime), "servers", "on average"),
            (
                "overload by feedback",
                Network(Poisson(0.5), Feeder, Stop("lab", Exponential(1), 1, new Route(0, 0.6))),
                "stations.lab.servers",
                "load of station \"lab\" is 1.25"
            ),
            (
                "overload behind a block",
                Network(Poisson(2), Feeder, Lab with { Capacity = 2, BlocksWhenFull = true }),
                "stations.lab.servers",
                "load"
            ),
            ("no second moment", MG(0.2, Pareto(1.5, 1)), "measures", "infinite"),
            ("no second moment in a line each", MG(0.2, Pareto(2, 1), 2).Dispatched("random"), "measures", "infinite"),
            ("no mean", MG(0.2, Pareto(1, 1)).Holding(3), "service", "infinite"),
            ("no mean on a finite horizon", MG(0.2, Pareto(1, 1)).First(5), "measures", "infinite"),
            (
                "no way out",
                Network(Poisson(0.1), Feeder, Stop("lab", Constant(1), 1, new Route(0, 1))).Until(10),
                "stations.lab.next",
                "never leave"
            ),
            ("nobody to finish", MM(1).Staffed(EndsEmpty).Until(10), "servers", "last shift"),
            (
                "a rate that dries up",
                QueueModel.Of(new PoissonArrivals(new StepRate([0, 1], [2, 0])), Exponential(1)).First(50),
                "horizon.customers",
                "rate"
            ),
            (
                "a short trace",
                QueueModel.Of(new TraceArrivals([1, 2]), Exponential(1)).First(3),
                "horizon.customers",
                "only 2"
            ),
            (
                "gaps of zero",
                QueueModel.Of(new RenewalArrivals(Constant(0)), Exponential(1)).First(3),
                "arrivals.interarrival",
                "all zero"
            ),
            (
                "members who bounce",
                QueueModel.Of(new PopulationArrivals(5, Constant(0)), Exponential(1)).Holding(2),
                "arrivals.think",
                "one instant"
            ),
            ("too many customers", MM(1e15).Until(1000), "horizon", "limit"),
            (
                "too many visits",
                Network(Poisson(1), Stop("loop", Constant(0), 1, new Route(0, 1 - 1e-8))).Until(1000),
                "stations.loop.next",
                "visits"
            ),
            ("too many shifts", MM(1e-9).Staffed(HalfTime).First(1000), "servers", "changes of shift"),
            (
                "a steady rate factor",
                QueueModel.Of(Poisson(0.1) with { RateFactor = Uniform(1, 2) }, Exponential(1)),
                "arrivals.rateFactor",
                "replication"
            ),
            ("a steady trace", QueueModel.Of(new TraceArrivals([1]), Exponential(1)), "arrivals", "trace ends"),
            ("a steady state of nobody", MM(0), "arrivals", "nobody arrives"),
            (
                "periods that never meet",
                QueueModel.Of(new PoissonArrivals(new SineRate(0.1, 0.1, Math.PI)), Exponential(1)).Staffed(HalfTime),
                "horizon",
                "common multiple"
            ),
            ("continuing an overload", MM(1.2).Until(5, CloseRule.Continue), "servers", "never empty"),
            (
                "continuing on the worst days",
                QueueModel
                    .Of(Poisson(0.5) with { RateFactor = Exponential(1) }, Exponential(1))
                    .Until(5, CloseRule.Continue),
                "servers",
                "rateFactor"
            ),
            ("continuing a large system", MM(90, 100).Until(5, CloseRule.Continue), "horizon.atClose", "empty"),
            (
                "continuing with overlaps",
                QueueModel.Of(new RenewalArrivals(Constant(1)), Uniform(1.2, 1.5), 2).Until(5, CloseRule.Continue),
                "horizon.atClose",
                "empty"
            ),
            (
                "a stationary start without a capacity",
                MM(0.5).Until(5) with
                {
                    StartsStationary = true,
                },
                "initial",
                "finite capacity"
            ),
            (
                "a stationary start with memory",
                MG(0.5, Erlang(2, 1)).Holding(4).Until(5) with
                {
                    StartsStationary = true,
                },
                "initial",
                "exponential"
            ),
            (
                "a stationary start by size",
                MM(0.5).Holding(4).Ordered("sjf").Until(5) with
                {
                    StartsStationary = true,
                },
                "initial",
                "discipline"
            ),
            ("dispatch with shifts", MM(0.5).Staffed(HalfTime).Dispatched("random"), "dispatch", "shifts"),
            ("ps with patience", MM(0.5).Ordered("ps").Impatient(Constant(1)), "discipline", "patience"),
            (
                "ps before a block",
                Network(
                    Poisson(0.5),
                    Feeder with
                    {
                        Discipline = "ps",
                    },
                    Lab with
                    {
                        Capacity = 2,
                        BlocksWhenFull = true,
                    }
                ),
                "stations.desk.discipline",
                "blocked"
            ),
            ("a route to nowhere", Network(Poisson(0.5), Feeder), "stations.desk.next", "no station"),
            ("a missing treatment", MM(0.5).With(station => station with { ByClass = [] }), "service", "each class"),
        ];
        return cases.Select(each => new TestCaseData(each.Model, each.Key, each.Words).SetArgDisplayNames(each.Name));
    }

    private static IEnumerable<TestCaseData> Accepted()
    {
        (string Name, QueueModel Model, bool IsSure)[] cases =
        [
            ("a capacity", MM(5).Holding(3), true),
            ("patience", MM(5).Impatient(Exponential(1)), true),
            ("enough balking", MM(2).Balking(0, 0.75), true),
            ("a population", QueueModel.Of(new PopulationArrivals(50, Exponential(1)), Exponential(1)), true),
            ("a finite overload", MM(2).First(10), false),
            ("clockwork at a load of 1", QueueModel.Of(new RenewalArrivals(Constant(0.1)), Constant(0.3), 3), false),
            (
                "losses upstream",
                Network(Poisson(2), Stop("desk", Exponential(2), 1, new Route(1, 1)) with { Capacity = 2 }, Lab),
                false
            ),
            ("blocking", Network(Poisson(0.5), Feeder, Lab with { Capacity = 1, BlocksWhenFull = true }), false),
            (
                "blocking between finite stations",
                Network(Poisson(5), Feeder with { Capacity = 3 }, Lab with { Capacity = 1, BlocksWhenFull = true }),
                true
            ),
            ("overtime that may make up for short shifts", MM(0.55).Staffed(new([0, 1], [1, 0]) { Period = 2 }), false),
            ("an empty last shift that stops", MM(1).Staffed(EndsEmpty).Until(10, CloseRule.Stop), false),
            ("an empty last shift with hang-ups", MM(1).Staffed(EndsEmpty).Impatient(Exponential(1)).Until(10), true),
            ("continuing a small queue", MM(0.75).Until(20, CloseRule.Continue), true),
            (
                "a stationary start",
                MM(3).Holding(4).Balking(0, 0.1).Impatient(Exponential(1)).Until(5) with
                {
                    StartsStationary = true,
                },
                true
            ),
        ];
        return cases.Select(each => new TestCaseData(each.Model, each.IsSure).SetArgDisplayNames(each.Name));
    }
}
