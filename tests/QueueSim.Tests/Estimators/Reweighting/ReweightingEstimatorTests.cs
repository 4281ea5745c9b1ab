using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Tests.Estimators.RareEvents;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Estimators.Reweighting;

public class ReweightingEstimatorTests
{
    private static readonly QueueModel Baseline = MG(0.4, Exponential(2)).First(5);

    [Test]
    public void Intervals_cover_another_law_of_service() =>
        Ask(new(TotalSojourn), 0.05, Baseline, MG(0.4, Erlang(2, 2)).First(5)).Covers(15.79963387, 100);

    [Test]
    public void The_effective_sample_size_follows_the_second_moment_of_the_weights()
    {
        // One draw's ratio has the second moment 4/3.
        var estimate = (
            Ask(new(TotalSojourn), 0.01, Baseline, MG(0.4, Exponential(1)).First(5)) with
            {
                Run = new() { Replications = 40_000 },
            }
        )
            .Run()
            .Results[1];
        Assert.That(estimate.EffectiveSampleSize, Is.EqualTo(40_000 / Math.Pow(4 / 3.0, 5)).Within(5).Percent);
    }

    [TestCaseSource(nameof(Changes))]
    public void Each_kind_of_law_is_reweighted_to_what_simulating_it_gives(
        Measure measure,
        QueueModel first,
        QueueModel second
    )
    {
        var (weighted, direct) = (
            Ask(measure, 0.02, first, second).Run(),
            RareRuns.Ask("raw", measure, 0.01, second).Run(seed: 2).Results[0]
        );
        double error = double.Hypot(weighted.Results[1].StandardError, direct.StandardError);
        Assert.That(weighted.Results[1].Value, Is.EqualTo(direct.Value).Within(4.5 * error));
        Assert.That(
            weighted.Results[0].Value,
            Is.Not.EqualTo(direct.Value).Within(4.5 * error),
            "The change must be one that shows."
        );
    }

    [Test]
    public void What_the_weights_cannot_give_is_refused_with_the_reason()
    {
        var holed = new Law(
            new MixtureDistribution([1, 1], [new UniformDistribution(0, 1), new UniformDistribution(2, 3)])
        );
        Ask(new(MeanWait), 0.01, MG(0.4, Uniform(0, 2)).First(5), Baseline).IsRefused("cannot give");
        Ask(new(MeanWait), 0.01, Baseline, MG(0.4, Constant(2)).First(5)).IsRefused("cannot give");
        Ask(new(MeanWait), 0.01, MG(0.4, holed).First(5), MG(0.4, Uniform(0, 3)).First(5)).IsRefused("cannot give");
        Ask(new(MeanWait), 0.01, Baseline, Baseline.Holding(3)).IsRefused("only in its laws");
        Ask(new(MeanWait), 0.01, Baseline.First(1000), MG(0.4, Exponential(1)).First(1000)).IsRefused("too far");
        Ask(new(MeanWait), 0.01, MM(0.5), MM(0.6)).IsRefused("finite horizon");
    }

    private static Scenario Ask(Measure measure, double precision, params QueueModel[] models) =>
        RareRuns.Ask("reweighting", measure, precision, models);

    private static IEnumerable<TestCaseData> Changes()
    {
        var (day, rush) = (MM(1).Until(5), new PoissonArrivals(new StepRate([0, 2], [2, 0.5])));
        QueueModel Coming(Model.Arrivals arrivals) => day with { Classes = [new() { Arrivals = arrivals }] };
        QueueModel Looping(double mean) =>
            Network(
                    Poisson(1),
                    Stop("a", Constant(0.2), 1, new Route(1, 1)),
                    Stop("b", Exponential(mean), 1, new Route(0, 0.3))
                )
                .First(3);
        (string Name, Measure Measure, QueueModel First, QueueModel Second)[] cases =
        [
            ("rate", new(MeanWait), day, Coming(Poisson(1.3))),
            ("gaps", new(MeanInSystem), day, Coming(new RenewalArrivals(Erlang(2, 1)))),
            (
                "batch",
                new(TotalWait),
                Coming(Poisson(0.5) with { Batch = new(new GeometricDistribution(0.5)) }),
                Coming(Poisson(0.5) with { Batch = new(new GeometricDistribution(0.6)) })
            ),
            (
                "rateFactor",
                new(Overtime),
                Coming(rush with { RateFactor = Uniform(0, 2) }),
                Coming(rush with { RateFactor = Uniform(1, 2) })
            ),
            (
                "think",
                new(Throughput),
                Coming(new PopulationArrivals(2, Exponential(2))),
                Coming(new PopulationArrivals(2, Exponential(1.4)))
            ),
            ("patience", new(AbandonProbability), day.Impatient(Exponential(2)), day.Impatient(Exponential(1.2))),
            ("wrapUp", new(MeanQueueLength), day.WrappingUp(Exponential(1)), day.WrappingUp(Exponential(0.6))),
            ("a second station", new(MeanSojourn), Looping(1), Looping(0.7)),
        ];
        return cases.Select(each =>
            new TestCaseData(each.Measure, each.First, each.Second).SetArgDisplayNames(each.Name)
        );
    }
}
