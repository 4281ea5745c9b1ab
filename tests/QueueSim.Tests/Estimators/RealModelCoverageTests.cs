using QueueSim.Estimation;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimators;

/// <summary>
/// Intervals from the controls of days and networks, over many small runs. Each truth is a formula's, or that of a far
/// longer plain run on other random numbers.
/// </summary>
public class RealModelCoverageTests
{
    private const int Seeds = 400;
    private const string Lognormal = "'service': {'type': 'lognormal', 'mean': 1, 'sd': 0.8}";
    private const string Rush =
        "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 8], 'values': [9, 5]}}";

    [Test]
    public void A_day_and_its_windows_are_covered()
    {
        const string Patience = "{'type': 'lognormal', 'mean': 1, 'sd': 0.7}";
        string members =
            $"{Rush}, {Lognormal}, 'patience': {Patience}, 'servers': {{'times': [0, 10], 'counts': [9, 5]}}, "
            + "'horizon': {'time': 20}, 'window': 5, 'measures': ['serviceLevel(0.1)', 'abandonProbability']";
        var truth = Runs.Run(members + ", 'run': {'replications': 200000, 'seed': 0}", "lindley");
        var scenario = Samples.Read(members + ", 'run': {'replications': 128}");
        var runs = Repeat(scenario);

        Assert.That(runs.Average(run => run.Results[0].VarianceRatio), Is.GreaterThan(15));
        Assert.That(runs.Average(run => run.Windows[2].VarianceRatio), Is.GreaterThan(5));
        foreach (var (index, wanted) in Rows(truth).Index())
        {
            int covered = runs.Select(run => Rows(run)[index])
                .Count(row => row.Lower <= wanted.Value && wanted.Value <= row.Upper);
            Assert.That(
                (double)covered / Seeds,
                Is.AtLeast(Runs.LeastCoverage(Seeds)),
                $"{wanted.Measure} {wanted.From}"
            );
        }
    }

    [Test]
    public void A_network_is_covered()
    {
        // With processor sharing, the number at a station is that of M/M/1 at its load, whatever the law: 1 and 2/3.
        var scenario = Samples.Read(
            $"'arrivals': {{'type': 'poisson', 'rate': 0.4}}, {Lognormal}, 'discipline': 'ps', 'stations': "
                + "{'a': {'next': {'b': 0.8}}, 'b': {'next': {'a': 0.25}}}, 'measures': ['meanSojourn'], "
                + "'run': {'customers': 6000, 'warmup': 80}"
        );

        Assert.That(
            Runs.Simulator.Coverage(scenario, (1 + 2.0 / 3) / 0.4, Seeds),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
    }

    [Test]
    public void A_day_in_a_network_gains_and_agrees_with_plain_averages()
    {
        string members =
            $"{Rush}, {Lognormal}, 'stations': {{'a': {{'servers': 9, 'next': {{'b': 0.5}}}}, 'b': {{'servers': 4}}}}, "
            + "'horizon': {'time': 20}, 'window': 10, 'measures': ['meanWait']";
        var plain = Runs.Run(members + ", 'run': {'replications': 30000, 'seed': 0}", "raw");
        var result = Runs.Run(members + ", 'run': {'replications': 2000}");

        Rows(result).Zip(Rows(plain)).ToList().ForEach(pair => pair.First.AssertAgrees(pair.Second));
        Assert.That(result.Results[0].VarianceRatio, Is.GreaterThan(10));
        Assert.That(result.Windows[0].VarianceRatio, Is.GreaterThan(2));
    }

    [Test]
    public void A_difference_between_days_gains_too()
    {
        string members =
            $"{Rush}, {Lognormal}, 'patience': {{'type': 'exponential', 'mean': 2}}, 'horizon': {{'time': 40}}, "
            + "'measures': ['abandonProbability'], 'policies': [{'name': 'a', 'servers': 6}, {'name': 'b', "
            + "'servers': 8}], "
            + "'run': {'replications': 1000}";
        var (plain, priced) = (Runs.Run(members, "raw").Differences[0], Runs.Run(members).Differences[0]);

        Assert.That(priced.Value, Is.EqualTo(plain.Value).Within(4.5 * plain.StandardError));
        Assert.That(plain.StandardError / priced.StandardError, Is.GreaterThan(3));
    }

    private static List<Estimate> Rows(RunResult result) => [.. result.Results, .. result.Windows];

    private static RunResult[] Repeat(QueueSim.Model.Scenario scenario) =>
        [
            .. Enumerable
                .Range(1, Seeds)
                .AsParallel()
                .Select(seed =>
                    Runs.Simulator.Run(scenario with { Run = scenario.Run with { Seed = seed } }, new() { Threads = 1 })
                ),
        ];
}
