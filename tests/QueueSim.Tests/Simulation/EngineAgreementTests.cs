using CsCheck;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Recursions;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Simulation;

public class EngineAgreementTests
{
    private static readonly Gen<string> Arrivals = Gen.OneOf(
        "'type': 'poisson', 'rate': 0.8",
        "'type': 'poisson', 'rate': 0.3, 'batch': {'type': 'poisson', 'mean': 2}",
        "'type': 'poisson', 'rate': {'type': 'sine', 'mean': 0.7, 'amplitude': 0.7, 'period': 9}, 'method': 'thinning'",
        "'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 5], 'values': [3, 0.4]}, 'method': "
            + "'orderStatistics'",
        "'type': 'poisson', 'rate': 0.5, 'rateFactor': {'type': 'uniform', 'min': 0.5, 'max': 1.5}",
        "'type': 'renewal', 'interarrival': 1.1",
        "'type': 'renewal', 'interarrival': {'type': 'weibull', 'mean': 1.3, 'sd': 2}",
        "'type': 'renewal', 'interarrival': {'type': 'exponential', 'mean': 1.5, 'autocorrelation': 0.4}",
        "'type': 'markovModulated', 'rates': [0.1, 1.2], 'switching': [[0, 0.2], [0.2, 0]]"
    );

    private static readonly Gen<string> Service = Gen.OneOf(
        "1.1",
        "{'type': 'exponential', 'mean': 1, 'method': 'ziggurat'}",
        "{'type': 'lognormal', 'mean': 1, 'sd': 2}",
        "{'type': 'sequence', 'values': [0, 2.2, 0.1, 1.1]}"
    );

    private static readonly Gen<string> Horizon = Gen.OneOf(
        "{'customers': 1}",
        "{'customers': 90}",
        "{'time': 33}",
        "{'time': 33, 'atClose': 'stop'}",
        "{'time': 22, 'atClose': 'drain'}"
    );

    private static readonly Gen<string> Servers = Gen.OneOf(
        "1",
        "2",
        "5",
        "'infinite'",
        "{'times': [0, 5.5, 11, 12.1], 'counts': [1, 4, 2, 3]}",
        "{'times': [0, 2.2, 3.3, 3.5], 'counts': [0, 5, 1, 3], 'period': 6.6}"
    );

    private static readonly Gen<string> Extras = Gen.OneOf(
        "",
        "",
        ", 'patience': 1.1",
        ", 'patience': {'type': 'exponential', 'mean': 2}, 'wrapUp': 1.1",
        ", 'patience': {'type': 'sequence', 'values': [0, 2.2, 1.1]}",
        ", 'wrapUp': {'type': 'gamma', 'mean': 0.5, 'sd': 1}"
    );

    private static readonly Gen<string> Queue = Gen.Select(
        Arrivals,
        Service,
        Servers,
        Horizon,
        Gen.OneOf(0, 1),
        Extras,
        (arrivals, service, servers, horizon, initial, extras) =>
            $"'arrivals': {{{arrivals}}}, 'service': {service}, 'servers': {servers}, 'horizon': "
            + $"{horizon}, 'initial': {initial}{extras}"
    );

    [Test]
    public void The_calendar_and_the_recursion_give_each_customer_the_same_visit()
    {
        var random = new PCG(1, 1);
        var engine = new CalendarEngine(new(ServiceRules.BuiltInDisciplines, []), new());
        for (int seed = 0; seed < 2500; seed++)
        {
            string members = Queue.Generate(random, null, out _);
            var model = Samples.ModelOf(members);
            if (LindleyEngine.WhyNot(model) is not null)
            {
                continue;
            }

            var calendar = Tracer.Run(engine, model, StreamKey.FromSeed(seed));
            var recursion = Tracer.Run(new LindleyEngine(), model, StreamKey.FromSeed(seed));

            Assert.That(
                recursion.Select(row => (row.Customer, row.Outcome, row.Start is null)),
                Is.EqualTo(calendar.Select(row => (row.Customer, row.Outcome, row.Start is null))),
                members
            );
            Assert.That(
                recursion.Select(row => row.Wait),
                Is.EqualTo(calendar.Select(row => row.Wait)).Within(1e-9),
                members
            );
            Assert.That(
                recursion.Select(row => row.Departure),
                Is.EqualTo(calendar.Select(row => row.Departure)).Within(1e-9),
                members
            );
        }
    }

    [TestCase("'horizon': {'time': 12}, 'window': 5", "'inSystemAtClose', 'overtime', 'makespan', 'totalWait'")]
    [TestCase(
        "'horizon': {'time': 12, 'atClose': 'stop'}, 'window': 5",
        "'inSystemAtClose', 'servedWithin(1)', 'meanServedWait'"
    )]
    [TestCase("'horizon': {'time': 12, 'atClose': 'continue'}", "'overtime', 'arrivals', 'makespan'")]
    [TestCase("'horizon': {'customers': 13}, 'window': 4", "'lastWait', 'lastWaitExceeds(1)', 'makespan'")]
    public void Both_engines_give_the_same_estimates_on_a_finite_horizon(string horizon, string measures)
    {
        string members =
            "'arrivals': {'type': 'poisson', 'rate': 1.5}, 'service': {'type': 'lognormal', 'mean': 1, 'sd': "
            + "1}, 'servers': 2, 'initial': 3, 'run': {'replications': 301}, "
            + $"{horizon}, 'measures': ['meanWait', 'sojournQuantile(0.8)', 'serviceLevel(1)', "
            + $"'meanQueueLength', 'meanInSystem', 'utilization', 'throughput', {measures}]";
        IEnumerable<double> Values(string estimator) =>
            Runs.Run(members, estimator) is var result
                ? result.Results.Concat(result.Windows).Select(estimate => estimate.Value)
                : [];

        Assert.That(Values("lindley"), Is.EqualTo(Values("raw")).Within(1e-9));
    }

    [Test]
    public void Both_engines_give_the_same_estimates_of_a_day_with_shifts(
        [Values("drain", "stop", "continue")] string atClose,
        [Values("", "'patience': {'type': 'weibull', 'mean': 2, 'sd': 1},")] string patience
    )
    {
        string members =
            "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 4, 9], 'values': [1, 4, 0.5]}}, "
            + $"'service': {{'type': 'lognormal', 'mean': 1, 'sd': 1}}, 'wrapUp': 0.3, {patience} 'window': 2.5, "
            + "'servers': {'times': [0, 3, 6, 6.5, 11], 'counts': [2, 6, 1, 4, 3]}, 'run': {'replications': 301}, "
            + $"'horizon': {{'time': 12, 'atClose': '{atClose}'}}, 'measures': ['meanWait', 'meanServedWait', "
            + "'serviceLevel(1)', 'abandonProbability', 'waitQuantile(0.8)', 'meanQueueLength', 'meanInSystem', "
            + "'utilization', 'throughput', 'inSystemAtClose', 'makespan']";
        IEnumerable<double> Values(string estimator) =>
            Runs.Run(members, estimator) is var result
                ? result.Results.Concat(result.Windows).Select(estimate => estimate.Value)
                : [];

        Assert.That(Values("lindley"), Is.EqualTo(Values("raw")).Within(1e-9));
    }

    [TestCase("'servers': {'times': [0, 3], 'counts': [2, 1], 'atShiftEnd': 'interrupt'}", "meanWait", "interrupts")]
    [TestCase("'patience': 1, 'policies': [{'name': 'none', 'service': 0}]", "meanWait", "no length")]
    [TestCase("'wrapUp': 0.1", "utilization", "only the calendar")]
    public void The_recursion_refuses_what_it_cannot_follow(string members, string measure, string reason) =>
        Assert.That(
            Runs.Refusal(
                $"{Samples.Queue}, {members}, 'horizon': {{'customers': 9}}, 'measures': ['{measure}']",
                "lindley"
            ),
            Does.Contain(reason)
        );
}
