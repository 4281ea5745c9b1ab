using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Theory;

public class TrafficTests
{
    [Test]
    public void Feedback_multiplies_the_visits()
    {
        var traffic = Traffic.Of(
            Network(
                Poisson(0.5),
                Stop("desk", Exponential(0.1), 1, new Route(1, 1)),
                Stop("lab", Exponential(1), 2, new Route(0, 0.6)),
                Stop("unused", Constant(1))
            )
        );
        double[] found = [traffic.Visits(0, 0), traffic.VisitRate(1), traffic.Load(1), traffic.Load(2)];
        Assert.That(found, Is.EqualTo(new[] { 2.5, 1.25, 0.625, 0 }).Within(1e-12));
    }

    [Test]
    public void The_load_counts_batches_wrap_up_and_shifts()
    {
        var model = QueueModel
            .Of(Poisson(0.4) with { Batch = Constant(3) }, Exponential(1))
            .WrappingUp(Constant(0.5))
            .Staffed(new([0, 2], [6, 2]) { Period = 8 });
        Assert.That(Traffic.Of(model).Load(0), Is.EqualTo(1.8 / 3).Within(1e-12));
    }

    [TestCase(24, 168, 168)]
    [TestCase(0.4, 0.6, 1.2)]
    [TestCase(1, Math.PI, null)]
    public void The_period_is_the_least_common_multiple(double ofRate, double ofShifts, double? common)
    {
        var model = QueueModel
            .Of(new PoissonArrivals(new SineRate(1, 1, ofRate)), Exponential(1))
            .Staffed(new([0, 0.1], [2, 3]) { Period = ofShifts });
        Assert.That(Traffic.Of(model).Period ?? -1, Is.EqualTo(common ?? -1).Within(1e-9));
    }

    [Test]
    public void A_finite_horizon_has_an_expected_size()
    {
        var model = QueueModel
            .Of(new PoissonArrivals(new StepRate([0, 5], [2, 1])) { RateFactor = Uniform(1, 3) }, Exponential(1))
            .Staffed(new([0, 7], [1, 2])) with
        {
            Initial = 3,
        };
        Assert.That(Traffic.Of(model.Until(10)).ExpectedCustomers, Is.EqualTo(33));
        Assert.That(Traffic.Of(model.First(33)).ExpectedDuration, Is.EqualTo(10).Within(0.01));
        Assert.That(Traffic.Of(model).SettlesAt, Is.EqualTo(7));
    }
}
