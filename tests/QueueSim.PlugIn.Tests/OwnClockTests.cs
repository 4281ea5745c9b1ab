using Microsoft.Extensions.DependencyInjection;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.PlugIns;
using QueueSim.Scenarios;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;

namespace QueueSim.PlugIn.Tests;

/// <summary>Code that goes by the time of day, in a steady state whose chains may not last a day.</summary>
public class OwnClockTests
{
    private const string Daily = """{ "type": "steps", "times": [0, 12], "values": [0.5, 0.5], "period": 24 }""";

    private static readonly Simulator Simulator = new ServiceCollection()
        .AddQueueSim()
        .AddSingleton<Discipline, UrgentByDay>()
        .AddSingleton<Discipline, EarliestDueDate>()
        .AddSingleton<IDispatchRule, ExpressDesk>()
        .AddSingleton<IDispatchRule, FirstIdle>()
        .BuildServiceProvider()
        .GetRequiredService<Simulator>();

    private static readonly ScenarioDocument Desks = ScenarioDocument.Parse(
        """
        { "classes": { "urgent": { "arrivals": { "type": "poisson", "rate": 0.5 } } }, "servers": 2,
          "service": { "type": "exponential", "mean": 1 }, "measures": ["meanWait"], "run": { "customers": 20000 } }
        """
    );

    [TestCase("discipline", "urgentByDay", 1)]
    [TestCase("discipline", "dueDate", 0)]
    [TestCase("dispatch", "expressDesk", 1)]
    [TestCase("dispatch", "firstIdle", 0)]
    public void A_rule_of_service_is_warned_of_if_it_reads_the_clock(string key, string name, int warnings) =>
        Assert.That(Warnings(Read(Desks.With(key, name))), Is.EqualTo(warnings));

    [Test]
    public void So_is_a_routing_rule([Values] bool reads)
    {
        var scenario = Read(Desks);
        var model = scenario.Policies[0].Model;
        model = model with { Classes = [model.Classes[0] with { EntryPick = new(new Rule(reads), [0]) }] };

        Assert.That(Warnings(scenario with { Policies = [new("own", model)] }), Is.EqualTo(reads ? 1 : 0));
    }

    [Test]
    public void So_is_a_measure([Values] bool reads)
    {
        var measure = OwnMeasure.Share("early", stay => (reads ? stay.Arrival : stay.Wait) % 24 < 12);

        Assert.That(Warnings(Read(Desks) with { Measures = [measure] }), Is.EqualTo(reads ? 1 : 0));
    }

    [Test]
    public void With_a_period_the_time_of_day_is_right()
    {
        var scenario = Read(Desks.With("classes.urgent.arrivals.rate", Daily)) with
        {
            Measures = [OwnMeasure.Share("early", stay => stay.Arrival % 24 < 6)],
        };

        var result = Simulator.Run(scenario);

        Assert.That(result.Results[0].Value, Is.EqualTo(0.25).Within(4.5 * result.Results[0].StandardError));
        Assert.That(result.Warnings, Is.Empty);
    }

    private static Scenario Read(ScenarioDocument document) =>
        document.Read(new(Simulator.DisciplineNames, Simulator.DispatchNames));

    private static int Warnings(Scenario scenario) =>
        Simulator.Run(scenario).Warnings.Count(warning => warning.Code == "own-clock");

    private sealed class Rule(bool reads) : RoutingRule
    {
        public override int Choose(Newcomer customer, ReadOnlySpan<StationLoad> among, IUniformSource random) =>
            reads && customer.Now < 0 ? 1 : 0;
    }
}
