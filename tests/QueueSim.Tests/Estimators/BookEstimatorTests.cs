using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimators;

public class BookEstimatorTests
{
    // From the forward equations of the number inside.
    private const double MeanWait = 0.6782669046,
        InsideAtClose = 1.116747536;

    private const string ShortDay =
        "'arrivals': {'type': 'poisson', 'rate': 0.8}, 'service': {'type': 'exponential', 'mean': 1}, "
        + "'horizon': {'time': 3}";

    [Test]
    public void A_draining_lines_overtime_is_a_mean_service_for_each_inside(
        [Values("conditioning", "lindley+conditioning")] string estimator
    )
    {
        var estimate = Runs.Run(
            ShortDay + ", 'measures': ['overtime'], 'run': {'replications': 20000}",
            estimator
        ).Results[0];

        estimate.AssertNear(InsideAtClose);
        Assert.That(estimate.VarianceRatio, Is.AtLeast(1.5));
    }

    [TestCase(
        "'arrivals': {'type': 'renewal', 'interarrival': 1}, "
            + "'service': {'type': 'discrete', 'values': [0, 1, 3], 'probabilities': [0.3, 0.4, 0.3]}"
    )]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 0.5, 'batch': 2}, 'service': {'type': 'lognormal', 'mean': 1, "
            + "'sd': 1.5}, 'capacity': 4, 'discipline': 'lifo', 'initial': 2"
    )]
    public void The_rest_of_a_service_goes_by_its_age(string queue)
    {
        string members = queue + ", 'horizon': {'time': 6}, 'measures': ['overtime']";
        Runs.Run(members + ", 'run': {'replications': 30000}", "conditioning")
            .Results[0]
            .AssertAgrees(Runs.Run(members + ", 'run': {'replications': 60000, 'seed': 2}", "raw").Results[0]);
    }

    [Test]
    public void Nested_counts_give_the_days_measures(
        [Values("nestedCounts", "lindley+nestedCounts+control")] string estimator
    )
    {
        var results = Runs.Run(
            ShortDay + ", 'measures': ['meanWait', 'inSystemAtClose'], 'run': {'replications': 50000}",
            estimator
        ).Results;

        results[0].AssertNear(MeanWait);
        results[1].AssertNear(InsideAtClose);
    }

    [Test]
    public void The_first_policys_counts_serve_another_rate_and_arrivals_after_the_close()
    {
        const string Members =
            "'arrivals': {'type': 'poisson', 'rate': 0.4}, 'service': {'type': 'exponential', 'mean': 1}, 'horizon': "
            + "{'time': 20, 'atClose': 'continue'}, 'measures': ['overtime'], 'run': {'replications': 90000}, "
            + "'policies': [{'name': 'a'}, {'name': 'b', 'arrivals': {'type': 'poisson', 'rate': 0.75}}]";

        // The mean work at the close, from the forward equations, over 1 − load.
        Runs.Run(Members, "nestedCounts").Results[1].AssertNear(9.100148822);
    }

    [Test]
    public void Nested_counts_cover_the_truth() =>
        Assert.That(
            Runs.Simulator.Coverage(
                Samples.Read(ShortDay + ", 'measures': ['meanWait'], 'run': {'precision': 0.1}") with
                {
                    Estimator = "nestedCounts",
                },
                MeanWait,
                400
            ),
            Is.AtLeast(Runs.LeastCoverage(400))
        );
}
