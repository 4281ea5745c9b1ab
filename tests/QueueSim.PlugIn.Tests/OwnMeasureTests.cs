using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Comparison;

namespace QueueSim.PlugIn.Tests;

public class OwnMeasureTests
{
    private const string HalfLoaded = """
        { "arrivals": { "type": "poisson", "rate": 0.5 }, "service": { "type": "exponential", "mean": 1 },
          "run": { "customers": 200000 } }
        """;

    private const string Day = """
        { "classes": { "a": { "arrivals": { "type": "poisson", "rate": 1 } },
                       "b": { "arrivals": { "type": "poisson", "rate": 0.6 } } },
          "pools": { "staff": { "servers": 3 } },
          "stations": {
            "front": { "servedBy": "staff", "next": "back", "service": { "type": "exponential", "mean": 1 } },
            "back": { "service": { "type": "exponential", "mean": 0.5 } } },
          "horizon": { "time": 40 }, "window": 20, "estimator": "raw", "run": { "replications": 200 } }
        """;

    private static readonly Simulator Simulator = new();

    private static IEnumerable<TestCaseData> Twins()
    {
        static TestCaseData Twin(Measure ours, Measure own) =>
            new TestCaseData(ours, own).SetArgDisplayNames(ours.Name);
        var wait = OwnMeasure.Mean("own", stay => stay.Wait);
        yield return Twin(new(MeasureKind.MeanWait), wait);
        yield return Twin(new(MeasureKind.MeanWait) { Station = "back" }, wait with { Station = "back" });
        yield return Twin(
            new(MeasureKind.MeanWait) { Class = "b" },
            OwnMeasure.Mean("own", stay => stay.Class == "b" ? stay.Wait : null)
        );
        yield return Twin(new(MeasureKind.WaitExceeds, 1), OwnMeasure.Share("own", stay => stay.Wait > 1));
        yield return Twin(new(MeasureKind.TotalSojourn), OwnMeasure.Total("own", stay => stay.Sojourn));
        yield return Twin(new(MeasureKind.MeanQueueLength), OwnMeasure.TimeAverage("own", state => state.Waiting()));
        yield return Twin(
            new(MeasureKind.MeanInSystem) { Station = "back", Class = "a" },
            OwnMeasure.TimeAverage("own", state => state.Inside("back", "a"))
        );
    }

    [TestCaseSource(nameof(Twins))]
    public void One_that_copies_a_built_in_measure_gives_its_values(Measure ours, Measure own)
    {
        var result = Simulator.Run(Read(Day, ours, own));

        double[] Values(string name) =>
            [.. result.Results.Concat(result.Windows).Where(row => row.Measure == name).Select(row => row.Value)];
        Assert.That(Values(own.Name), Is.EqualTo(Values(ours.Name)).Within(1e-9));
        Assert.That(Values(own.Name), Is.Not.Empty.And.All.Positive);
    }

    [Test]
    public void The_units_in_use_are_those_in_service()
    {
        var result = Simulator.Run(
            Read(
                Day,
                OwnMeasure.TimeAverage("held", state => state.InUse("staff")),
                OwnMeasure.TimeAverage("serving", state => state.Inside("front") - state.Waiting("front"))
            )
        );

        Assert.That(result.Results[0].Value, Is.Positive.And.EqualTo(result.Results[1].Value).Within(1e-9));
    }

    // In M/M/1 at load 1/2, the sojourn is exponential with mean 2 and the number inside is geometric with mean 1.
    [Test]
    public void Its_interval_holds_the_true_value([Values("auto", "raw", "antithetic")] string estimator)
    {
        var scenario = Read(
            HalfLoaded,
            OwnMeasure.Mean("squaredSojourn", stay => stay.Sojourn * stay.Sojourn),
            OwnMeasure.Share("long", stay => stay.Sojourn > 2),
            OwnMeasure.TimeAverage("squaredNumber", state => state.Inside() * state.Inside())
        );

        var results = Simulator.Run(scenario with { Estimator = estimator }).Results;

        foreach (var (estimate, truth) in results.Zip([8, Math.Exp(-1), 3]))
        {
            Assert.That(estimate.Value, Is.EqualTo(truth).Within(4.5 * estimate.StandardError), estimate.Measure);
            Assert.That(estimate.StandardError, Is.LessThan(truth / 20));
            Assert.That(estimate.Exact, Is.Null);
        }
    }

    [TestCase(false, "slow")]
    [TestCase(true, "fast")]
    public void It_says_which_way_is_better(bool moreIsBetter, string best)
    {
        var scenario = Read(HalfLoaded, OwnMeasure.Share("quick", stay => stay.Wait < 1, moreIsBetter));
        var slow = scenario.Policies[0].Model;
        var fast = slow with { Stations = [slow.Stations[0] with { Servers = Servers.Fixed(2) }] };

        var comparison = Simulator.Compare(scenario with { Policies = [new("slow", slow), new("fast", fast)] });

        Assert.That(comparison.Verdict.Best, Is.EqualTo(best));
    }

    [Test]
    public void A_value_that_cannot_be_averaged_is_refused(
        [Values(-1, double.NaN, double.PositiveInfinity)] double value
    ) =>
        Assert.That(
            () => Simulator.Run(Read(HalfLoaded, OwnMeasure.Mean("odd", _ => value))),
            Throws.TypeOf<InputException>().With.Message.Contains("odd gave the value")
        );

    [Test]
    public void A_name_that_the_model_lacks_is_refused() =>
        Assert.That(
            () => Simulator.Run(Read(Day, OwnMeasure.TimeAverage("odd", state => state.Inside("side")))),
            Throws.TypeOf<InputException>().With.Message.Contains("front, back")
        );

    private static Scenario Read(string json, params Measure[] measures) =>
        ScenarioDocument.Parse(json).Read() with
        {
            Measures = measures,
        };
}
