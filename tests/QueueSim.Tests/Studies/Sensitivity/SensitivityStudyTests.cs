using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Sensitivity;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Studies.Sensitivity;

public class SensitivityStudyTests
{
    private const string Busy =
        "'arrivals': {'type': 'poisson', 'rate': 0.8}, 'service': {'type': 'exponential', 'mean': 1}";
    private const string Wait = ", 'measures': ['meanWait']";

    // The mean wait is λm²/(1 − λm), and the chance of a wait above t is λm·exp(−(1/m − λ)t).
    [TestCase("meanWait", "arrivals.rate", 25)]
    [TestCase("meanWait", "service.mean", 24)]
    [TestCase("waitExceeds(4)", "arrivals.rate", 1.887181649292331)]
    public void A_single_queue_has_the_slopes_of_its_formulas(string measure, string path, double truth)
    {
        var slope = Study(Busy + $", 'measures': ['{measure}']", path).Slopes.Single();

        AssertNear(slope, truth);
        Assert.That(slope.StandardError, Is.LessThan(0.02 * truth));
    }

    [TestCase("arrivals.rate", 0.021382275466608203)]
    [TestCase("patience.mean", -0.010735614954585082)]
    public void Paths_that_jump_give_the_slopes_of_Erlang_A(string path, double truth) =>
        AssertNear(
            Study(
                "'arrivals': {'type': 'poisson', 'rate': 20}, 'service': {'type': 'exponential', 'mean': 1}, "
                    + "'servers': 20, 'patience': {'type': 'exponential', 'mean': 2}, "
                    + "'measures': ['abandonProbability'], 'run': {'precision': 0.06}",
                path
            )
                .Slopes.Single(),
            truth
        );

    // The loss of two servers with no room is a²/(2 + 2a + a²), whose slope at a = 1 is 6/25.
    [TestCase(Samples.Queue + Wait + ", 'run': {'precision': 0.1, 'seed': SEED}", 4)]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 1}, 'service': 1, 'servers': 2, 'waitingRoom': 0, 'estimator': 'raw', "
            + "'measures': ['lossProbability'], 'run': {'customers': 20000, 'seed': SEED}",
        0.24
    )]
    public void The_intervals_cover(string members, double truth)
    {
        const int Seeds = 400;
        int covered = Enumerable
            .Range(1, Seeds)
            .AsParallel()
            .Select(seed => Study(members.Replace("SEED", $"{seed}"), "arrivals.rate").Slopes.Single())
            .Count(slope => slope.Lower <= truth && truth <= slope.Upper);

        TestContext.Out.WriteLine($"{covered} of {Seeds}");
        Assert.That((double)covered / Seeds, Is.AtLeast(Runs.LeastCoverage(Seeds)));
    }

    [Test]
    public void By_default_every_rate_and_mean_is_ranked_by_its_elasticity()
    {
        var slopes = Study(Samples.Queue + Wait + ", 'timeUnit': 'min', 'wrapUp': 0").Slopes;

        Assert.That(slopes.Select(slope => slope.Parameter.Path), Is.EqualTo(["service.mean", "arrivals.rate"]));
        Assert.That(slopes.Select(slope => slope.Elasticity), Is.EqualTo([3.0, 2.0]).Within(10).Percent);
    }

    // With a server for everyone, the mean number inside is the mean rate times the mean service: 3 × 2.
    [Test]
    public void A_rate_that_varies_and_a_law_with_no_mean_are_scaled()
    {
        var slopes = Study(
            "'arrivals': {'type': 'poisson', 'rate': {'type': 'sine', 'mean': 3, 'amplitude': 1, 'period': 10}}, "
                + "'service': {'type': 'uniform', 'min': 1, 'max': 3}, 'servers': 'infinite', 'measures': "
                + "['meanInSystem']"
        ).Slopes;

        Assert.That(
            slopes.Select(slope => slope.Parameter.Path),
            Is.EquivalentTo(["arrivals.volume", "service.multiplyBy"])
        );
        slopes.ToList().ForEach(slope => AssertNear(slope, 6));
    }

    [Test]
    public void A_slope_is_in_the_scenario_s_unit()
    {
        var slope = Study(
            "'timeUnit': 'min', 'arrivals': {'type': 'poisson', 'rate': '30/h'}, "
                + "'service': {'type': 'exponential', 'mean': '60s'}"
                + Wait,
            "arrivals.rate"
        )
            .Slopes.Single();

        Assert.That(slope.Parameter.Value, Is.EqualTo(0.5));
        AssertNear(slope, 4);
    }

    [Test]
    public void Each_policy_is_varied_about_its_own_value()
    {
        var slopes = Study(
            Samples.Queue
                + Wait
                + ", 'policies': [{'name': 'a'}, {'name': 'b', 'service': {'type': 'exponential', 'mean': 0.5}}]",
            "service.mean"
        ).Slopes;

        Assert.That(slopes.Select(slope => slope.Parameter.Value), Is.EqualTo([1, 0.5]));
        AssertNear(slopes[0], 3);
        AssertNear(slopes[1], 7.0 / 9);
    }

    // At a load of 0.5, Erlang C's mean waits are 1, 1/15 and 1/165 with one, two and three servers.
    [Test]
    public void A_whole_number_gets_one_more_and_one_fewer()
    {
        var slopes = Study(Samples.Queue + Wait + ", 'servers': 2", "servers").Slopes;

        Assert.That(slopes.Select(slope => slope.Change), Is.EqualTo([1, -1]));
        AssertNear(slopes[0], 1.0 / 165 - 1.0 / 15);
        AssertNear(slopes[1], 1 - 1.0 / 15);
    }

    [Test]
    public void One_fewer_that_would_overload_is_left_empty_with_the_reason()
    {
        var found = Study(Busy.Replace("0.8", "1.2") + Wait + ", 'servers': 2", "servers");

        Assert.That(found.Slopes.Select(slope => double.IsNaN(slope.Value)), Is.EqualTo([false, true]));
        Assert.That(found.Result.Warnings.Single().Message, Does.StartWith("servers cannot be one fewer"));
    }

    // With a share p going on, the second queue adds p/(1 − p/2) to the mean time inside: a slope of 4 at p = 1.
    [Test]
    public void A_chance_of_one_is_varied_to_one_side() =>
        AssertNear(
            Study(
                Samples.Queue + ", 'stations': {'a': {'next': {'b': 1}}, 'b': {}}, 'measures': ['meanSojourn']",
                "stations.a.next.b"
            )
                .Slopes.Single(),
            4
        );

    // The waits add up to s + max(0, 2s − 2), whose slope at a service of s = 1 jumps from 1 to 3.
    [Test]
    public void A_corner_is_warned_of_and_the_interval_holds_both_slopes()
    {
        var found = Study(
            "'arrivals': {'type': 'trace', 'times': [0, 0, 2]}, 'service': 1, 'measures': ['totalWait']",
            "service"
        );

        Assert.That(found.Result.Warnings.Select(warning => warning.Code), Does.Contain("not-smooth"));
        Assert.That((found.Slopes[0].Lower, found.Slopes[0].Upper), Is.EqualTo((1.0, 3.0)).Within(1e-6));
    }

    [TestCase("arrivals.rte", "no such number")]
    [TestCase("run.seed", "no such number")]
    [TestCase("service.type", "only a number")]
    [TestCase("wrapUp", "it is 0")]
    [TestCase("stations.a.servers", "comes from another key")]
    public void A_path_that_cannot_be_varied_is_refused(string path, string cause) =>
        Assert.That(
            Assert
                .Throws<InputException>(() =>
                    Study(
                        Samples.Queue + ", 'wrapUp': 0, 'servers': 3, 'stations': {'a': {}}, 'run': {'seed': 4}",
                        path
                    )
                )
                .Message,
            Does.Contain(path).And.Contain(cause)
        );

    private static SensitivityResult Study(string members, params string[] paths) =>
        new SensitivityStudy(
            Runs.Simulator,
            Samples.Document(members),
            ScenarioVocabulary.Default,
            new() { Threads = 1 }
        ).Run(paths);

    private static void AssertNear(Slope slope, double truth) =>
        Assert.That(slope.Value, Is.EqualTo(truth).Within(4.5 * slope.StandardError), slope.Parameter.Path);
}
