using QueueSim.Simulation;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Simulation;

/// <summary>Retries, timeouts, forks and rules for servers, on paths that can be worked out by hand.</summary>
public class FlowTests
{
    private const string Exponential = "{'type': 'exponential', 'mean': 1}";

    [TestCase(
        "'initial': 2, 'service': 2, 'timeout': 4",
        "Served 2, Served 4",
        TestName = "A service that ends at the timeout counts"
    )]
    [TestCase(
        "'initial': 2, 'service': 3, 'timeout': 4",
        "Served 3, Abandoned 4",
        TestName = "A timeout cuts a service short"
    )]
    [TestCase(
        "'initial': 2, 'service': 3, 'waitingRoom': 0, 'retry': {'delay': 2}, 'horizon': {'time': 4}",
        "Served 3, Lost 0, Lost 2",
        TestName = "A retry at the close does not come"
    )]
    [TestCase(
        "'initial': 1, 'service': 5, 'breakdowns': {'uptime': 2, 'repair': 1}",
        "Served 7",
        TestName = "A service resumes after each repair"
    )]
    [TestCase(
        "'initial': 2, 'service': 2, 'wrapUp': 2, 'breakdowns': {'uptime': 3, 'repair': 1}",
        "Served 2, Served 7",
        TestName = "A failure halts a wrap-up"
    )]
    [TestCase(
        "'initial': 2, 'service': 2, 'breakdowns': {'uptime': 2, 'repair': 3, 'clock': 'busy'}",
        "Served 2, Served 7",
        TestName = "An uptime that ends with a service fails after it"
    )]
    [TestCase(
        "'initial': 1, 'service': 1, 'servers': {'min': 0, 'max': 1, 'startUp': 2, 'idleFor': 0}, "
            + "'serveTogether': {'min': 2, 'max': 2}",
        "Served 3",
        TestName = "A last short load starts its server"
    )]
    [TestCase(
        "'initial': 1, 'service': 1, 'serveTogether': {'min': 2, 'max': 2}, 'entry': {'fork': ['a', 'b']}, "
            + "'stations': {'a': {}, 'b': {}}",
        "Served 1, Served 2",
        TestName = "Two short loads do not wait for each other for ever"
    )]
    [TestCase(
        "'initial': 1, 'entry': {'fork': ['a', 'b'], 'waitFor': 1, 'join': 'a'}, 'stations': {'a': "
            + "{'service': 2}, 'b': {'service': 1, 'next': {'fork': ['c', 'c']}}, 'c': {'service': 5}}",
        "Served 1, Served 2, Withdrawn 2, Withdrawn 2, Served 4",
        TestName = "The copies of a withdrawn copy go with it"
    )]
    public void Visits_end_as_worked_out(string members, string ends) =>
        Assert.That(
            string.Join(
                ", ",
                Runs.Trace(members).Select(row => FormattableString.Invariant($"{row.Outcome} {row.Departure}"))
            ),
            Is.EqualTo(ends)
        );

    [Test]
    public void A_retry_takes_up_the_route_where_it_comes_back()
    {
        var rows = Runs.Trace(
            """
            'initial': 2, 'route': ['a', 'b', 'c'], 'service': 1, 'servers': 'infinite',
            'stations': {'a': {}, 'b': {'servers': 1, 'waitingRoom': 0, 'retry': {'delay': 1, 'at': 'a'}}, 'c': {}}
            """
        );
        Assert.That(
            rows.Where(row => row.Customer == 2).Select(row => row.Station + row.Try),
            Is.EqualTo(new[] { "a1", "b1", "a2", "b2", "c2" })
        );
    }

    [Test]
    public void A_try_and_a_copy_have_the_same_draws_under_every_policy()
    {
        const string Members = $$"""
            'arrivals': {'type': 'poisson', 'rate': 0.3}, 'service': {{Exponential}}, 'horizon': {'customers': 300},
            'entry': {'fork': ['a', 'b']}, 'stations': {'a': {'next': 'db'}, 'b': {'next': 'db'},
              'db': {'timeout': 1, 'retry': {'delay': {{Exponential}}, 'attempts': 3} } },
            'policies': [{'name': 'few'}, {'name': 'many', 'servers': 3}]
            """;
        Dictionary<(long, string, int), double> Draws(int policy) =>
            Runs.Trace(Members, policy)
                .Where(row => row.Station == "db")
                .ToDictionary(row => (row.Customer, row.Branch, row.Try), row => row.Service);
        var (few, many) = (Draws(0), Draws(1));
        var shared = few.Keys.Intersect(many.Keys).ToList();

        Assert.That(shared.Count(key => key.Item3 > 1), Is.GreaterThan(100));
        Assert.That(shared.Select(key => few[key]), Is.EqualTo(shared.Select(key => many[key])).And.Unique);
    }

    [TestCase(
        "'entry': {'fork': ['a', 'b']}, 'stations': {'a': {'next': {'fork': ['a', 'b']}}, 'b': {}}",
        "multiply for ever"
    )]
    [TestCase("'entry': {'fork': ['a'], 'waitFor': 2}, 'stations': {'a': {}}", "waitFor")]
    [TestCase("'capacity': 1, 'retry': {'delay': 0}", "for ever at one instant")]
    [TestCase("'discipline': 'roundRobin'", "needs a quantum")]
    [TestCase("'quantum': 1", "no effect without the discipline")]
    [TestCase("'discipline': 'roundRobin', 'quantum': 1e-12", "turns")]
    [TestCase("'discipline': 'ps', 'breakdowns': {'uptime': 9, 'repair': 1}", "does not keep one server")]
    [TestCase("'servers': 'infinite', 'setup': 1", "at most 100,000")]
    [TestCase("'servers': {'min': 0, 'max': 2, 'every': 5, 'target': 0.5}", "never add one")]
    [TestCase("'capacity': 2, 'serveTogether': {'min': 3, 'max': 3}", "no load would start")]
    [TestCase("'discipline': 'roundRobin', 'quantum': 0.5, 'switchTime': 0.6", "no steady state")]
    [TestCase("'service': 5, 'serveTogether': {'max': 2}", "no steady state")]
    [TestCase("'service': 3, 'timeout': 1, 'afterTimeout': 'finish'", "no steady state")]
    [TestCase("'measures': ['cost']", "nothing to add up")]
    [TestCase(
        "'pools': {'operator': {}}, 'needs': 'operator', 'breakdowns': {'uptime': 9, 'repair': 1, 'clock': "
            + "'busy', 'repairedBy': 'operator'}",
        "Deadlock at time"
    )]
    [TestCase(
        "'pools': {'threads': {'servers': 2}}, 'stations': {'a': {'takes': 'threads', 'next': {'fork': ['b', "
            + "'b']}}, 'b': {'servedBy': 'threads'}}",
        "Deadlock at time"
    )]
    public void What_cannot_work_is_refused(string members, string words)
    {
        string service = members.StartsWith("'service'", StringComparison.Ordinal) ? "" : $"'service': {Exponential}, ";
        Assert.That(
            Runs.Refusal($"'arrivals': {{'type': 'poisson', 'rate': 0.5}}, {service}{members}"),
            Does.Contain(words)
        );
    }

    // Repairs take as long as the service, and so the server is held for 0.5 + 0.5 + 0.8 of every 2.
    [Test]
    public void Wrap_up_brings_no_failures_under_the_busy_clock()
    {
        var result = Runs.Run(
            """
            'arrivals': {'type': 'renewal', 'interarrival': 2}, 'service': 0.5, 'wrapUp': 0.8,
            'breakdowns': {'uptime': {'type': 'exponential', 'mean': 0.1}, 'repair': 0.1, 'clock': 'busy'},
            'measures': ['availability']
            """
        );
        result.Results[0].AssertNear(0.75);
    }

    [Test]
    public void A_plug_in_keeps_the_name_roundRobin()
    {
        var own = new OrderByName();
        var rules = new ServiceRules([.. ServiceRules.BuiltInDisciplines, own], DispatchRule.BuiltIn);
        var model = Samples.ModelOf($"{Samples.Queue}, 'discipline': 'roundRobin'");

        rules.Check(model);
        Assert.That(rules.DisciplineOf(model.Stations[0]), Is.SameAs(own));
    }

    [Test]
    public void Too_many_copies_are_refused_at_once()
    {
        string Fork(string station) => $"{{'fork': [{string.Join(", ", Enumerable.Repeat($"'{station}'", 200))}]}}";
        Assert.That(
            Runs.Refusal(
                $"'initial': 1, 'service': 1, 'entry': {Fork("a")}, 'stations': "
                    + $"{{'a': {{'next': {Fork("b")}}}, 'b': {{}}}}"
            ),
            Does.Contain("40,200 copies")
        );
    }

    private sealed class OrderByName : RankedDiscipline
    {
        public override string Name => "roundRobin";

        public override double Rank(Ticket ticket) => 0;
    }
}
