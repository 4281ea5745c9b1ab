using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Scenarios;

namespace QueueSim.PlugIn.Tests;

public class RoutingRuleTests
{
    private static readonly Simulator Simulator = new();

    private static readonly Scenario TwoLines = ScenarioDocument
        .Parse(
            """
            { "arrivals": { "type": "poisson", "rate": 1 }, "service": { "type": "exponential", "mean": 1 },
              "stations": { "east": {}, "west": {} },
              "entry": { "pick": "shortestQueue", "among": ["east", "west"] },
              "measures": ["meanWait"], "run": { "customers": 200000 } }
            """
        )
        .Read();

    private delegate int Choice(Newcomer customer, ReadOnlySpan<StationLoad> among, IUniformSource random);

    [Test]
    public void One_that_copies_a_built_in_rule_gives_its_path() =>
        Assert.That(
            Simulator.Trace(With((_, among, _) => among[1].Inside < among[0].Inside ? 1 : 0)).Take(500),
            Is.EqualTo(Simulator.Trace(TwoLines).Take(500))
        );

    [Test]
    public void It_sees_the_clock() =>
        Assert.That(
            Simulator
                .Trace(With((customer, _, _) => (int)customer.Now % 2))
                .Take(500)
                .Select(row => row.Station == ((int)row.Arrival % 2 == 0 ? "east" : "west")),
            Is.Not.Empty.And.All.True
        );

    // A fair coin splits a Poisson stream into two M/M/1 queues at load 1/2.
    [Test]
    public void A_random_split_gives_the_known_wait()
    {
        var estimate = Simulator.Run(With((_, _, random) => random.NextUniform() < 0.5 ? 0 : 1)).Results[0];

        Assert.That(estimate.Value, Is.EqualTo(1).Within(4.5 * estimate.StandardError));
        Assert.That(estimate.StandardError, Is.LessThan(0.05));
        Assert.That(estimate.Exact, Is.Null);
    }

    [Test]
    public void A_choice_outside_the_list_is_refused() =>
        Assert.That(() => Simulator.Run(With((_, _, _) => 2)), Throws.InvalidOperationException);

    private static Scenario With(Choice choice)
    {
        var model = TwoLines.Policies[0].Model;
        var customers = model.Classes[0] with { EntryPick = new(new Rule(choice), [0, 1]) };
        return TwoLines with { Policies = [new("own", model with { Classes = [customers] })] };
    }

    private sealed class Rule(Choice choice) : RoutingRule
    {
        public override int Choose(Newcomer customer, ReadOnlySpan<StationLoad> among, IUniformSource random) =>
            choice(customer, among, random);
    }
}
