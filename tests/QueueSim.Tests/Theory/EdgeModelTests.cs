using QueueSim.Model;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Theory;

/// <summary>Closed rings, infinite shifts and great crowds: the checks and the engine must agree on them.</summary>
public class EdgeModelTests
{
    private const string Ring = "'stations': {'a': {'service': 1, 'next': 'b'}, 'b': {'service': 2, 'next': 'a'}}";
    private const string Stop = "'horizon': {'time': 101, 'atClose': 'stop'}";
    private const string Three = "'arrivals': {'type': 'trace', 'times': [0, 1, 2]}, 'service': 3";

    [TestCase($"'initial': 2, {Ring}, {Stop}, 'measures': 'utilization[b]'", 100.0 / 101)]
    [TestCase($"'initial': 2, {Ring}, {Stop}, 'measures': 'meanInSystem'", 2)]
    [TestCase(
        "'initial': 3, 'whenFull': 'block', 'measures': 'totalSojourn', "
            + "'stations': {'a': {'servers': 2, 'service': 1, 'next': 'b'}, 'b': {'service': 5, 'capacity': 1}}",
        33
    )]
    [TestCase(Three + ", 'servers': {'times': [0, 4], 'counts': [0, 'infinite']}, 'measures': 'totalWait'", 9)]
    [TestCase(Three + ", 'servers': {'times': [0, 1.5], 'counts': ['infinite', 1]}, 'measures': 'totalWait'", 2)]
    [TestCase(Three + ", 'servers': {'times': [0, 3], 'counts': [2, 'infinite']}, 'measures': 'utilization'", 5.0 / 6)]
    [TestCase(Three + ", 'servers': {'times': [0, 3], 'counts': ['infinite', 2]}, 'measures': 'utilization'", 0.75)]
    public void It_runs(string members, double value)
    {
        Runs.Run(members, "raw").Results[0].AssertNear(value);
        Runs.Run(members).Results[0].AssertNear(value);
    }

    [Test]
    public void A_gate_that_opens_for_everyone_has_a_steady_state() =>
        Runs.Run(
                "'arrivals': {'type': 'poisson', 'rate': 5}, 'service': 0.5, 'measures': 'meanWait', "
                    + "'servers': {'times': [0, 2], 'counts': [0, 'infinite'], 'period': 4}"
            )
            .Results[0]
            .AssertNear(0.5);

    [Test]
    public void A_ring_of_random_services_has_the_utilization_of_its_chain() =>
        Runs.Run(
                "'initial': 2, 'service': {'type': 'exponential', 'mean': 1}, 'measures': 'utilization', "
                    + "'stations': {'a': {'next': 'b'}, 'b': {'next': 'a'}}, 'horizon': {'time': 20000, 'atClose': 'stop'}",
                "raw"
            )
            .Results[0]
            .AssertNear(2.0 / 3);

    [TestCase($"'initial': 2, {Ring}", "can never leave")]
    [TestCase($"'initial': 2, 'service': 0, 'stations': {{'a': {{'next': 'a'}}}}, {Stop}", "clock would stand still")]
    [TestCase($"{Three}, 'capacity': 1, 'whenFull': 'block', {Ring}, {Stop}", "Deadlock at time 3")]
    [TestCase($"{Three}, 'capacity': 1, 'whenFull': 'block', {Ring}", "deadlock")]
    [TestCase(
        Three + ", 'servers': {'times': [0, 4], 'counts': [0, 'infinite']}, 'measures': 'utilization'",
        "no meaning"
    )]
    public void It_is_refused_with_the_cause(string members, string cause) =>
        Assert.That(Runs.Refusal(members), Does.Contain(cause));

    [TestCase("'arrivals': {'type': 'poisson', 'rate': 1e-7, 'batch': 5e6}, 'service': 1")]
    [TestCase("'arrivals': {'type': 'poisson', 'rate': 1e6}, 'service': 1, 'horizon': {'time': 100}")]
    [TestCase("'arrivals': {'type': 'poisson', 'rate': 1e6}, 'service': 50, 'servers': 'infinite'")]
    public void A_crowd_past_the_limit_is_refused_before_the_run(string members) =>
        Assert.That(
            Assert
                .Throws<InputException>(() => Runs.Simulator.Validate(Samples.Read(members) with { Estimator = "raw" }))
                .Message,
            Does.Contain("inside at once")
        );

    [Test]
    public void A_batch_within_the_limit_runs() =>
        Runs.Run(
                "'arrivals': {'type': 'trace', 'times': [0], 'batch': 5e6}, 'service': 1, 'measures': 'makespan'",
                "raw"
            )
            .Results[0]
            .AssertNear(5e6);
}
