using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Scenarios;
using QueueSim.Theory;
using QueueSim.Theory.Checks;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Theory;

/// <summary>Theory and the event calendar share no code, so seeded random models hold each against the other.</summary>
public class TheoryAgainstSimulationTests
{
    private static readonly Simulator Simulator = new();

    [Test]
    public void What_is_called_certain_holds_on_every_path()
    {
        int claims = 0;
        foreach (var model in Models(1500, Bounded))
        {
            var measures = Measures(model, [0, 1, 2, 4])
                .Where(measure => !measure.Kind.IsQuantile() && Certainty.Of(model, measure) is not null)
                .ToList();
            foreach (
                var (measure, estimate) in measures
                    .Zip(Run(model, measures, new() { Replications = 64 }))
                    .Where(pair => !double.IsNaN(pair.Second.Value))
            )
            {
                Assert.That(estimate.Value, Is.EqualTo(Certainty.Of(model, measure)).Within(1e-9), () =>
                    $"{measure.Name} of {Describe(model)}"
                );
                claims++;
            }
        }

        Assert.That(claims, Is.GreaterThan(5000));
    }

    [Test]
    public void Every_formula_agrees_with_the_calendar()
    {
        int claims = 0;
        foreach (
            var model in Models(250, NearlyMarkovian).Where(model => Formulas.Exact(model, new(MeanWait)) is not null)
        )
        {
            var measures = Measures(model, [0, 0.7])
                .Where(measure => Formulas.Exact(model, measure) is not null)
                .ToList();
            foreach (var (measure, estimate) in measures.Zip(Run(model, measures, new() { Customers = 60_000 })))
            {
                Assert.That(estimate.Value, Is.EqualTo(estimate.Exact).Within(6 * estimate.StandardError + 1e-3), () =>
                    $"{measure.Name} of {Describe(model)}"
                );
                claims++;
            }
        }

        Assert.That(claims, Is.GreaterThan(500));
    }

    private static IReadOnlyList<QueueSim.Estimation.Estimate> Run(
        QueueModel model,
        List<Measure> measures,
        RunSettings run
    )
    {
        try
        {
            return measures.Count == 0
                ? []
                : Simulator
                    .Run(
                        new()
                        {
                            Policies = [new("p", model)],
                            Measures = measures,
                            Estimator = "raw",
                            Run = run,
                        },
                        new() { Threads = 1 }
                    )
                    .Results;
        }
        catch (InputException refusal) when (refusal.Message.Contains("Deadlock", StringComparison.Ordinal))
        {
            return [];
        }
    }

    private static IEnumerable<QueueModel> Models(int count, Func<Random, QueueModel> create) =>
        Enumerable
            .Range(1, count)
            .Select(seed => create(new Random(seed)))
            .Where(model =>
            {
                try
                {
                    return ModelCheck.Check(model, [], new(), null).Count == 0;
                }
                catch (InputException)
                {
                    return false;
                }
            });

    private static IEnumerable<Measure> Measures(QueueModel model, double[] thresholds) =>
        from kind in MeasureText.Kinds
        from argument in kind.TakesThreshold() ? thresholds : [kind.IsQuantile() ? 0.9 : 0]
        from cls in model.Classes.Count > 1 ? new[] { null, model.Classes[1].Name } : [null]
        from station in model.Stations.Count > 1 ? new[] { null, model.Stations[1].Name } : [null]
        let measure = new Measure(kind, argument) { Class = cls, Station = station }
        where MeasureCheck.Objection(model, measure) is null
        select measure;

    private static QueueModel Bounded(Random random)
    {
        Law Time() =>
            Pick(
                random,
                Constant(1),
                Constant(0.5),
                Constant(2),
                Uniform(0, 1),
                Uniform(1, 2),
                new Law(new DiscreteDistribution([0, 1], [0.3, 0.7]))
            );
        Model.Arrivals Coming() =>
            Pick<Model.Arrivals>(
                random,
                Poisson(2),
                new RenewalArrivals(Time()),
                new RenewalArrivals(Time()) { Batch = Constant(2) },
                new TraceArrivals([0, 0.5, 0.5, 1.5, 3]),
                new PopulationArrivals(2, Uniform(0.1, 1))
            );
        return Build(
            random,
            Coming,
            Time,
            Time,
            Pick(
                random,
                Servers.Fixed(3),
                Servers.Infinite,
                new Servers([0, 1, 2], [3, 1, 2]) { Interrupts = random.Next(2) == 0 }
            )
        ) with
        {
            Horizon = Pick<Horizon>(
                random,
                new FirstCustomers(random.Next(2, 7)),
                new FirstCustomers(20),
                new UntilClose(4),
                new UntilClose(4, CloseRule.Stop),
                new UntilClose(9)
            ),
            Initial = Pick(random, 0, 0, 0, 2),
        };
    }

    private static QueueModel NearlyMarkovian(Random random)
    {
        Model.Arrivals Coming() =>
            Pick<Model.Arrivals>(
                random,
                Poisson(0.3),
                Poisson(0.3),
                Poisson(0.6),
                Poisson(1.2),
                Poisson(0.2) with
                {
                    Batch = Constant(2),
                },
                new RenewalArrivals(Erlang(2, 1.5)),
                new PopulationArrivals(5, Uniform(0, 6))
            );
        return Build(
            random,
            Coming,
            () => Pick(random, Exponential(0.8), Exponential(0.8), Exponential(0.8), Uniform(0, 1)),
            () => Exponential(0.4),
            Servers.Infinite
        );
    }

    private static QueueModel Build(
        Random random,
        Func<Model.Arrivals> coming,
        Func<Law> service,
        Func<Law> delay,
        Servers otherServers
    )
    {
        bool Seldom() => random.Next(6) == 0;
        int classes = Pick(random, 1, 1, 2),
            stations = Pick(random, 1, 1, 2);
        Station Stop(int index)
        {
            var servers = Pick(random, Servers.Fixed(1), Servers.Fixed(1), Servers.Fixed(2), otherServers);
            int? capacity = Seldom() ? Math.Min(servers.Counts.Max(), 3) + random.Next(3) : null;
            return new()
            {
                Name = $"s{index}",
                Servers = servers,
                Capacity = capacity,
                WaitingRoom = capacity is null && Seldom() ? random.Next(3) : null,
                Discipline = Pick(
                    random,
                    "fifo",
                    Pick(random, "lifo", "random", "sjf", "ljf", "srpt", "ps", "priority", "preemptivePriority")
                ),
                Dispatch = Seldom()
                    ? Pick(random, "random", "roundRobin", "shortestQueue", "powerOfTwo", "leastWork")
                    : "shared",
                WrapUp = Seldom() ? delay() : null,
                Balking = Seldom() ? [0, Pick(random, 0, 0.5), Pick(random, 0.5, 1)] : [],
                BlocksWhenFull = random.Next(2) == 0,
                ByClass =
                [
                    .. Enumerable
                        .Range(0, classes)
                        .Select(_ => new Treatment(service())
                        {
                            Patience = Seldom() ? delay() : null,
                            Next =
                                index + 1 < stations ? [new(1, Pick(random, 1, 0.5))]
                                : Seldom() ? [new(0, 0.2)]
                                : [],
                        }),
                ],
            };
        }

        return new()
        {
            Classes =
            [
                .. Enumerable
                    .Range(0, classes)
                    .Select(cls => new CustomerClass
                    {
                        Name = $"c{cls}",
                        Arrivals = coming(),
                        Priority = cls,
                    }),
            ],
            Stations = [.. Enumerable.Range(0, stations).Select(Stop)],
        };
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Describe(QueueModel model) =>
        $"{model.Horizon}, initial {model.Initial}, "
        + $"{string.Join(", ", model.Classes.Select(customers => customers.Arrivals!.GetType().Name))}: "
        + string.Join(
            "; ",
            model.Stations.Select(station =>
                $"{string.Join('/', station.Servers.Counts)} {station.Discipline} {station.Dispatch} capacity "
                + $"{station.Capacity} room {station.WaitingRoom}"
            )
        )
        + $" ({ModelFeatures.Of(model)})";
}
