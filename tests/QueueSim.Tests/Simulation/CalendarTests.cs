using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Dispatching;
using QueueSim.Simulation.Observing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Simulation;

public class CalendarTests
{
    private const string Busy =
        "'arrivals': {'type': 'poisson', 'rate': 2.7}, 'service': {'type': 'exponential', 'mean': 1}, 'servers': 3";

    [TestCase(Busy)]
    [TestCase(Busy + ", 'discipline': 'srpt', 'patience': 4")]
    [TestCase(Busy + ", 'discipline': 'ps', 'dispatch': 'shortestQueue'")]
    [TestCase(
        Samples.Queue
            + ", 'stations': {'a': {'next': 'b', 'wrapUp': 0.1}, 'b': {'capacity': 2, 'whenFull': "
            + "'block', 'next': {'b': 0.01}}}"
    )]
    public void Events_allocate_nothing(string members)
    {
        var (model, paths) = (Samples.ModelOf(members), new PathGroup(1, 1, sampling: null));
        var runner = new CalendarEngine(
            new(ServiceRules.BuiltInDisciplines, DispatchRule.BuiltIn),
            new(instantsFirst: 0)
        ).CreateRunner(model, new(paths, [], () => { }));
        long Allocated()
        {
            paths[0].Inputs.Begin(StreamKey.FromSeed(1), 0);
            long before = GC.GetAllocatedBytesForCurrentThread();
            runner.Run(new(0, 200_000, 1, null), CancellationToken.None);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated();
        Assert.That(Allocated(), Is.LessThan(20_000), "bytes for 200,000 customers");
    }

    [TestCase("raw")]
    [TestCase("lindley")]
    public void Rounding_does_not_build_up_over_a_long_run(string engine)
    {
        var result = Runs.Run(
            "'arrivals': {'type': 'renewal', 'interarrival': 0.1}, 'service': 0.3, 'servers': 3, 'horizon': "
                + "{'time': 100000}, 'measures': ['waitExceeds(0)', 'arrivals']",
            engine
        );

        Assert.That(result.Results.Select(estimate => estimate.Value), Is.EqualTo(new[] { 0, 999_999 }));
    }

    [Test]
    public void A_whole_batch_joins_before_the_server_chooses()
    {
        var rows = Runs.Trace(
            "'arrivals': {'type': 'trace', 'times': [1], 'batch': 3}, 'service': {'type': "
                + "'sequence', 'values': [5, 1, 2]}, 'discipline': 'sjf'"
        );

        Assert.That(rows.Select(row => row.Start), Is.EqualTo(new[] { 4, 1, 2 }));
    }

    [Test]
    public void A_departure_makes_room_for_one_who_moves_on_at_the_same_instant()
    {
        var rows = Runs.Trace("'initial': 3, 'service': 0.1, 'stations': {'a': {'next': 'b'}, 'b': {'capacity': 1}}");

        Assert.That(rows.Select(row => row.Outcome), Is.All.EqualTo(Outcome.Served));
    }

    [Test]
    public void The_latest_to_start_are_interrupted_and_resume_before_the_line()
    {
        var rows = Runs.Trace(
            "'arrivals': {'type': 'trace', 'times': [0, 1, 1.5]}, 'service': 4, 'discipline': "
                + "'lifo', 'servers': {'times': [0, 2], 'counts': [2, 1], 'atShiftEnd': 'interrupt'}"
        );

        Assert.That(rows.Select(row => row.Departure), Is.EqualTo(new[] { 4, 7, 11 }));
    }

    [Test]
    public void Visits_that_take_no_time_are_traced_in_their_order()
    {
        var rows = Runs.Trace("'initial': 1, 'service': 0, 'entry': 'y', 'stations': {'x': {}, 'y': {'next': 'x'}}");

        Assert.That(rows.Select(row => row.Station), Is.EqualTo(new[] { "y", "x" }));
    }

    [Test]
    public void Every_visit_of_a_customer_brings_the_same_work_under_every_policy()
    {
        const string Members =
            Samples.Queue
            + ", 'stations': {'a': {'next': {'a': 0.3, 'b': 0.5}}, 'b': {'next': {'a': 0.2}}}, 'horizon': "
            + "{'customers': 2000}, "
            + "'policies': [{'name': 'one'}, {'name': 'other', 'stations': {'a': {'discipline': "
            + "'lifo', 'servers': 2}, 'b': {'discipline': 'srpt'}}}]";

        Assert.That(
            Runs.Trace(Members, 1).Select(row => (row.Customer, row.Station, row.Service)),
            Is.EqualTo(Runs.Trace(Members, 0).Select(row => (row.Customer, row.Station, row.Service)))
        );
    }

    [Test]
    public void Those_who_abandon_under_lifo_leave_the_order_of_the_others_alone()
    {
        const string Members =
            "'arrivals': {'type': 'poisson', 'rate': 3}, 'service': 1, 'patience': 20, 'discipline': "
            + "'lifo', 'horizon': {'customers': 3000}";
        var rows = Runs.Trace(Members);

        foreach (var served in rows.Where(row => row.Start is not null))
        {
            Assert.That(
                rows.Where(row =>
                    row.Customer > served.Customer
                    && row.Arrival < served.Start
                    && (row.Start ?? row.Departure) > served.Start + 1e-9
                ),
                Is.Empty
            );
        }
    }

    [Test]
    public void A_deadlock_names_its_stations_and_its_time()
    {
        string message = Runs.Refusal(
            "'arrivals': {'type': 'trace', 'times': [0, 1]}, 'service': 1, 'measures': ['makespan'], 'stations': "
                + "{'cut': {'capacity': 1, 'whenFull': 'block', 'next': 'glue'}, 'glue': {'capacity': "
                + "1, 'whenFull': 'block', 'next': {'cut': 0.999999}}}"
        );

        Assert.That(message, Does.Contain("Deadlock at time 2").And.Contain("\"cut\", \"glue\""));
    }

    [Test]
    public void A_queue_that_blocking_makes_grow_without_bound_is_refused()
    {
        string message = Runs.Refusal(
            "'arrivals': {'type': 'poisson', 'rate': 0.9}, 'service': {'type': 'exponential', 'mean': "
                + "1}, 'stations': {'a': {'next': 'b'}, 'b': {'capacity': 1, 'whenFull': 'block'}}"
        );

        Assert.That(message, Does.Contain("grows without bound"));
    }
}
