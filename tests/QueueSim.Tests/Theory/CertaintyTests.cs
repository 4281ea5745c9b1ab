using QueueSim.Model;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Theory;

public class CertaintyTests
{
    [TestCaseSource(nameof(Pairs))]
    public void A_measure_is_certain_up_to_the_edge_and_not_beyond(
        Measure measure,
        double value,
        QueueModel certain,
        QueueModel open
    )
    {
        Assert.That(Certainty.Of(certain, measure), Is.EqualTo(value));
        Assert.That(Certainty.Of(open, measure), Is.Null);
    }

    [Test]
    public void Any_chance_makes_a_model_random()
    {
        var fixedModel = QueueModel.Of(new TraceArrivals([0, 1]), Uniform(1, 3) with { Sequence = [1, 3] }, 2);
        QueueModel[] random =
        [
            fixedModel.Ordered("random"),
            fixedModel.Dispatched("powerOfTwo"),
            fixedModel.Balking(0, 0.5),
            fixedModel.WrappingUp(Uniform(0, 1)),
            MG(1, Constant(1)),
        ];
        Assert.That(Certainty.NothingIsRandom(fixedModel), Is.True);
        Assert.That(random.Select(Certainty.NothingIsRandom), Is.All.False);
    }

    private static IEnumerable<TestCaseData> Pairs()
    {
        static QueueModel Paced(Law service, int servers) =>
            QueueModel.Of(new RenewalArrivals(Uniform(0.1, 1)), service, servers);
        static QueueModel Replayed(int servers) =>
            QueueModel.Of(new TraceArrivals([0, 0, 1, 3]), Uniform(0, 2), servers);
        static QueueModel Tandem(double longest) =>
            Network(Poisson(0.1), Stop("a", Uniform(1, 2), 1, new Route(1, 1)), Stop("b", Uniform(0, longest)));
        var closed = QueueModel.Of(new PopulationArrivals(3, Exponential(1)), Exponential(1), 3);
        var blocked = Network(
            Poisson(0.1),
            Stop("a", Exponential(1), int.MaxValue, new Route(1, 1)),
            Stop("b", Exponential(1)) with
            {
                Capacity = 1,
            }
        );
        var blocking = blocked with
        {
            Stations = [blocked.Stations[0], blocked.Stations[1] with { BlocksWhenFull = true }],
        };
        (string Name, Measure Measure, double Value, QueueModel Certain, QueueModel Open)[] cases =
        [
            ("infinite servers", new(MeanWait), 0, MM(4, int.MaxValue), MM(4, 1000)),
            ("no room to wait", new(WaitExceeds), 0, MM(4, 5).Holding(5), MM(4, 5).Holding(5).WrappingUp(Constant(1))),
            ("few customers", new(LastWait), 0, MM(4, 5).First(5), MM(4, 5).First(6)),
            ("few customers in one line", new(MeanWait), 0, MM(4, 5).First(5), MM(4, 5).First(5).Dispatched("random")),
            ("a server for each member", new(MeanWait), 0, closed, closed.WrappingUp(Constant(1))),
            ("short services", new(MeanWait), 0, Paced(Uniform(0, 0.3), 3), Paced(Uniform(0, 0.31), 3)),
            (
                "short services lose nobody",
                new(Lost),
                0,
                Paced(Uniform(0, 0.3), 3).Holding(3),
                Paced(Uniform(0, 0.31), 3).Holding(3)
            ),
            (
                "few paced customers",
                new(LastWaitExceeds, 3.61),
                0,
                Paced(Uniform(0, 1), 1).First(5),
                Paced(Uniform(0, 1), 1).First(6)
            ),
            ("a sparse trace", new(TotalWait), 0, Replayed(3), Replayed(2)),
            ("a slow feeder", new(MeanWait) { Station = "b" }, 0, Tandem(1), Tandem(1.1)),
            ("blocking is waiting", new(MeanWait), 0, blocked, blocking),
            ("blocking loses nobody", new(LossProbability), 0, blocking, blocked),
            ("room for all", new(Lost), 0, MM(1).Holding(5).First(5), MM(1).Holding(5).First(6)),
            ("no patience", new(AbandonProbability), 0, MM(0.5), MM(0.5).Impatient(Constant(100))),
            (
                "patience beyond the longest wait",
                new(AbandonProbability),
                0,
                MG(1, Constant(1)).Holding(4).Impatient(Constant(3)),
                MG(1, Constant(1)).Holding(5).Impatient(Constant(3))
            ),
            (
                "bounded patience",
                new(WaitExceeds, 2),
                0,
                MM(1).Impatient(Uniform(0, 2)),
                MM(1).Impatient(Uniform(0, 2)).Ordered("srpt")
            ),
            (
                "a bounded line",
                new(WaitExceeds, 4),
                0,
                MG(1, Uniform(0, 2), 2).Holding(6),
                MG(1, Uniform(0, 2), 2).Holding(7)
            ),
            (
                "a bounded line in order",
                new(ServedWithin, 4),
                1,
                MG(1, Uniform(0, 2)).Holding(3),
                MG(1, Uniform(0, 2)).Holding(3).Ordered("lifo")
            ),
            ("everyone starts at once", new(ServiceLevel), 1, MM(4, int.MaxValue), MM(4, 5).Holding(5)),
            (
                "a long service",
                new(SojournExceeds, 1),
                1,
                MG(0.1, Uniform(2, 3)),
                MG(0.1, Uniform(2, 3)).Until(9, CloseRule.Stop)
            ),
            ("the stop", new(SojournExceeds, 9), 0, MM(1).Until(9, CloseRule.Stop), MM(1).Until(9)),
            ("a late close", new(InSystemAtClose), 0, Replayed(3).Until(5.5), Replayed(3).Until(4.5)),
        ];
        return cases.Select(each =>
            new TestCaseData(each.Measure, each.Value, each.Certain, each.Open).SetArgDisplayNames(each.Name)
        );
    }
}
