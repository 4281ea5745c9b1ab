using QueueSim.Estimation;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Estimators.RareEvents;

public class RareSwitchTests
{
    [Test]
    public void Auto_switches_for_the_rare_measures_alone()
    {
        var scenario = RareRuns.Ask("auto", new(MeanWait), 0.05, MM(0.8)) with
        {
            Measures =
            [
                new(MeanWait),
                new(WaitExceeds, 10),
                new(WaitQuantile, 0.99),
                new(WaitExceeds, 150),
                new(WaitQuantile, 0.999999),
            ],
        };
        Assert.That(
            scenario.Run().Results.Select(estimate => estimate.Estimator == "importance"),
            Is.EqualTo(new[] { false, false, false, true, true })
        );
    }

    [Test]
    public void Auto_picks_the_method_for_the_model()
    {
        Assert.That(
            RareRuns.Ask("auto", new(LossProbability), 0.05, MM(0.5).Holding(40)).Matches(4.547473509e-13).Estimator,
            Is.EqualTo("importance")
        );
        Assert.That(
            RareRuns.Ask("auto", new(LossProbability), 0.05, MM(0.9).Holding(5)).Matches(0.12602255).Estimator,
            Is.Not.EqualTo("importance")
        );
        Assert.That(
            RareRuns.Ask("auto", new(WaitExceeds, 300), 0.05, MG(0.5, Pareto(2.5, 0.6))).Matches(3.61022e-05).Estimator,
            Is.EqualTo("conditioning")
        );
    }

    [Test]
    public void Where_no_method_fits_there_is_an_upper_bound_and_a_warning()
    {
        var result = (
            RareRuns.Ask("auto", new(WaitExceeds, 40), 0.05, MM(1, 2)) with
            {
                Run = new() { Customers = 100_000 },
            }
        ).Run();
        Assert.That(result.Results[0].Upper, Is.InRange(result.Results[0].Exact!.Value, 0.01));
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("no-events"));
    }

    [Test]
    public void The_result_does_not_depend_on_the_threads()
    {
        var scenario = RareRuns.Ask("auto", new(LossProbability), 0.05, MG(2, Erlang(2, 1), 4).Holding(30));
        Assert.That(
            new Simulator().Run(scenario, new RunOptions { Threads = 3 }).Results,
            Is.EqualTo(scenario.Run().Results)
        );
    }
}
