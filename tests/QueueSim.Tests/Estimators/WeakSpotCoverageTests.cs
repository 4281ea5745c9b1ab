using Microsoft.Extensions.DependencyInjection;
using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimators;

/// <summary>
/// Coverage where these methods are weak. The truths are Pollaczek and Khinchine's, and for ten customers a Markov
/// chain's.
/// </summary>
public class WeakSpotCoverageTests
{
    private const int Seeds = 600;
    private const double TenCustomersSojourn = 35.73475167;
    private const string TenCustomers =
        "'arrivals': {'type': 'poisson', 'rate': 2}, 'service': {'type': 'exponential', 'mean': "
        + "1}, 'horizon': {'customers': 10}, 'measures': ['totalSojourn']";
    private const string Pareto =
        "'arrivals': {'type': 'poisson', 'rate': 0.5}, 'service': {'type': 'pareto', 'shape': 3.5, 'min': "
        + "1}, 'measures': ['meanWait'], 'run': {'customers': 100000}";

    [Test]
    public void Few_replications_are_covered(
        [Values(12, 40, 200)] int replications,
        [Values("auto", "control", "antithetic", "stratified", "postStratified", "rqmc")] string estimator
    )
    {
        var scenario = Samples.Read($"{TenCustomers}, 'run': {{'replications': {replications}}}") with
        {
            Estimator = estimator,
        };

        Assert.That(
            Runs.Simulator.Coverage(scenario, TenCustomersSojourn, Seeds),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
    }

    [Test]
    public void A_lognormal_service_whose_sd_is_three_times_its_mean_is_covered(
        [Values("lindley", "auto")] string estimator
    )
    {
        var scenario = Samples.Read(
            Samples.Poisson
                + ", 'service': {'type': 'lognormal', 'mean': 1, 'sd': 3}, 'measures': ['meanWait'], 'run': "
                + "{'precision': 0.1}"
        ) with
        {
            Estimator = estimator,
        };

        Assert.That(
            Runs.Simulator.Coverage(scenario, 0.5 * 10 / (2 * 0.5), Seeds),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
    }

    [Test]
    public void A_Pareto_service_with_no_fourth_moment_is_warned_of_and_covered()
    {
        Assert.That(Runs.Run(Pareto).Warnings.Select(warning => warning.Code), Does.Contain("heavy-tail"));
        Assert.That(
            Runs.Simulator.Coverage(Samples.Read(Pareto), 0.5 * (3.5 / 1.5) / (2 * 0.3), Seeds),
            Is.AtLeast(Runs.LeastCoverage(Seeds))
        );
    }

    [Test]
    public void No_control_has_an_infinite_variance()
    {
        var model = Samples.ModelOf(Pareto);

        Assert.That(QueueSim.Estimators.Controls.LawSurprises.Of(model.Service()).HasSquare, Is.Zero);
        Assert.That(QueueSim.Estimators.Controls.LawSurprises.CapFor(model, 1), Is.LessThan(1000));
    }

    [Test]
    public void A_biased_estimator_fails_the_same_test()
    {
        using var services = new ServiceCollection()
            .AddQueueSim()
            .AddSingleton<IEstimator>(new WrongMean())
            .BuildServiceProvider();
        var scenario = Samples.Read(TenCustomers + ", 'run': {'replications': 2000}") with
        {
            Estimator = "lindley+wrongMean",
        };

        Assert.That(
            services.GetRequiredService<Simulator>().Coverage(scenario, TenCustomersSojourn, Seeds),
            Is.LessThan(Runs.LeastCoverage(Seeds))
        );
    }

    /// <summary>A control that takes the mean service time to be 1% more than it is.</summary>
    private sealed record WrongMean : Probe, IEstimator
    {
        public string Name => "wrongMean";

        public Stage Stage => Stage.Controls;

        public Features ValidFor => Features.FiniteHorizon;

        public string WhyNot(Plan plan, PlanningContext context) => null;

        public Plan Apply(Plan plan, PlanningContext context) => plan with { Controls = [this] };

        public override Observer CreateObserver(QueueModel model) => new Reader();

        private sealed class Reader() : Observer(1)
        {
            public override void Read(VisitBlock visits, PathGroup paths)
            {
                for (int i = 0; i < visits.Count; i++)
                {
                    Add(0, i, visits.Service[i] - 1.01);
                }
            }
        }
    }
}
