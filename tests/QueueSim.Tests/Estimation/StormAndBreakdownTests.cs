using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimation;

/// <summary>What a run of retries or breakdowns may not have seen.</summary>
public class StormAndBreakdownTests
{
    private const string Exponential = "'service': {'type': 'exponential', 'mean': 1}";

    // Ten servers at a load of a half. With the line full, every try waits past its timeout, so a storm lasts if the
    // attempts more than double the load.
    [TestCase("'waitingRoom': 300, 'afterTimeout': 'finish', 'retry': {'delay': 1, 'attempts': 4}", true)]
    [TestCase("'afterTimeout': 'finish', 'retry': {'delay': 1, 'attempts': 3}", true)]
    [TestCase(
        "'waitingRoom': 300, 'afterTimeout': 'finish', 'retry': {'delay': 1, 'attempts': 4, 'probability': 0.3}",
        false
    )]
    [TestCase("'waitingRoom': 20, 'afterTimeout': 'finish', 'retry': {'delay': 1, 'attempts': 4}", false)]
    [TestCase("'retry': {'delay': 1, 'attempts': 4}", false)]
    public void A_storm_that_the_calm_never_meets_is_found(string rules, bool hasStorm)
    {
        var result = Runs.Run(
            $"'arrivals': {{'type': 'poisson', 'rate': 5}}, {Exponential}, 'servers': 10, 'timeout': 12, "
                + $"{rules}, 'measures': ['throughput']"
        );

        result.Results[0].AssertNear(5);
        Assert.That(result.Warnings.Any(warning => warning.Code == "storm"), Is.EqualTo(hasStorm));
    }

    // One day in 500 has a breakdown, and those days hold four fifths of all waiting.
    [Test]
    public void Intervals_cover_where_a_rare_breakdown_decides_a_day()
    {
        const int Seeds = 400;
        var scenario = Samples.Read(
            """
            'arrivals': {'type': 'trace', 'times': [0, 0, 10, 20]}, 'service': {'type': 'uniform', 'min': 0, 'max': 2},
            'breakdowns': {'uptime': {'type': 'exponential', 'mean': 1e4}, 'repair': 1000},
            'measures': ['totalWait'], 'run': {'replications': 200}
            """
        );

        // To first order in the rate of failure. A failure before a customer has left costs it the repair; one who
        // comes later is spared the time since the failure, and waits for those ahead.
        double truth = 1 + 1e-4 * (1000 * (1 + 2 + 11 + 21) - (50 + 200) + (10 + 10 + 4));
        Assert.That(Runs.Simulator.Coverage(scenario, truth, Seeds), Is.AtLeast(Runs.LeastCoverage(Seeds)));
    }

    // M/M/1 at a load of a half, with a repair of 300 after 400,000 of service: Avi-Itzhak and Naor's formula.
    [Test]
    public void Intervals_cover_where_rare_breakdowns_add_to_a_steady_wait()
    {
        const int Seeds = 400;
        const double Failures = 1 / 4e5,
            Repair = 300,
            Completion = 1 + Failures * Repair;
        var scenario = Samples.Read(
            $$"""
            {{Samples.Queue}}, 'measures': ['meanWait'], 'run': {'customers': 50000},
            'breakdowns': {'uptime': {'type': 'exponential', 'mean': 4e5}, 'repair': 300, 'clock': 'busy'}
            """
        );
        double truth =
            0.5 * (2 * Completion * Completion + Failures * Repair * Repair) / (2 - Completion) + Completion - 1;

        Assert.That(Runs.Simulator.Coverage(scenario, truth, Seeds), Is.AtLeast(Runs.LeastCoverage(Seeds)));
    }

    // The second customer is always turned away, and once in 5,000 days it comes back 10,000 later.
    [Test]
    public void Intervals_cover_where_a_rare_retry_decides_a_day()
    {
        const int Seeds = 400;
        var scenario = Samples.Read(
            $$"""
            'initial': 2, {{Exponential}}, 'waitingRoom': 0, 'retry': {'delay': 10000, 'probability': 0.0002},
            'measures': ['totalSojourn'], 'run': {'replications': 500}
            """
        );
        Assert.That(
            Runs.Simulator.Coverage(scenario, 1 + 0.0002 * 10_001, Seeds),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
    }

    // Each of two customers becomes rework once in 4,000 days, and rework takes 2,000 on average.
    [Test]
    public void Intervals_cover_where_a_rare_change_of_class_decides_a_day()
    {
        const int Seeds = 400;
        var scenario = Samples.Read(
            $$"""
            'initial': 2, {{Exponential}}, 'servers': 'infinite', 'classes': {'new': {}, 'rework': {'route': ['b']} },
            'stations': {'a': {'becomes': {'rework': 0.00025} },
              'b': {'service': {'type': 'gamma', 'mean': 2000, 'sd': 900} } },
            'measures': ['totalSojourn'], 'run': {'replications': 500}
            """
        );
        Assert.That(
            Runs.Simulator.Coverage(scenario, 2 * (1 + 0.00025 * 2000), Seeds),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
    }
}
