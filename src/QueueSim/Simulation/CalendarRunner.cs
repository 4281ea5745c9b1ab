using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>Takes one path to the end of its horizon or course.</summary>
internal sealed class CalendarRunner : IPathRunner
{
    private const long MostAfterClose = 10_000_000;

    private readonly QueueModel model;
    private readonly Audience audience;
    private readonly PathState path;
    private readonly Floor floor;
    private readonly Facility facility;
    private readonly Entrance entrance;
    private readonly EventLoop loop;

    public CalendarRunner(QueueModel model, ServiceRules rules, Audience audience, Tailor tailor)
    {
        (this.model, this.audience, path) = (model, audience, audience.Paths[0]);
        floor = new(model, audience);
        facility = new(floor, model, rules, audience);
        entrance = new(floor, facility, model, path);
        loop = new(floor, facility, entrance, tailor, closes: model.Horizon is UntilClose);
    }

    public void Run(Course? course, CancellationToken cancellation)
    {
        floor.Begin();
        floor.Cancellation = cancellation;
        facility.Begin();
        foreach (var log in facility.Logs)
        {
            (log.FirstUncounted, log.IsWarmingUp) = (long.MaxValue, course is not null);
        }

        audience.Paths.Inherited = model.StartsStationary ? StationaryStart.Draw(model, path.Inputs) : 0;
        audience.Begin();
        entrance.Begin(model.Initial + floor.Inherited);
        path.To = 0;
        if (course is not null)
        {
            RunCourse(course, cancellation);
            return;
        }

        if (model.Horizon is UntilClose close)
        {
            RunThroughClose(close, cancellation);
        }
        else
        {
            loop.RunUntil(double.PositiveInfinity, long.MaxValue, endsWhenEmpty: true, cancellation);
        }

        Cut((model.Horizon as UntilClose)?.Time ?? facility.LastDeparture, counted: true);
    }

    private void RunCourse(Course course, CancellationToken cancellation)
    {
        for (int stretch = 0; stretch <= course.Stretches; stretch++)
        {
            if (course.Period is { } period)
            {
                loop.RunUntil(
                    floor.Instant.Start(course.EndOf(stretch) * period),
                    long.MaxValue,
                    endsWhenEmpty: false,
                    cancellation
                );
                Cut(course.EndOf(stretch) * period, stretch > 0);
            }
            else
            {
                loop.RunUntil(double.PositiveInfinity, course.EndOf(stretch), endsWhenEmpty: false, cancellation);
                Cut(floor.Now, stretch > 0);
            }
        }
    }

    private void RunThroughClose(UntilClose close, CancellationToken cancellation)
    {
        loop.RunUntil(floor.Instant.Start(close.Time), long.MaxValue, endsWhenEmpty: false, cancellation);
        foreach (var log in facility.Logs)
        {
            log.FirstUncounted = entrance.Arrived;
        }

        if (close.AtClose != CloseRule.Continue)
        {
            entrance.Close();
        }

        floor.Now = close.Time;
        loop.RunDue(floor.Instant.End(close.Time), moreFollows: false);
        if (close.AtClose == CloseRule.Stop)
        {
            facility.SendAllAway();
            return;
        }

        long patience = MostAfterClose + 100L * facility.Inside;
        loop.RunUntil(double.PositiveInfinity, entrance.Arrived + patience, endsWhenEmpty: true, cancellation);
        if (facility.Inside > 0)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"The system had not emptied after {patience:N0} arrivals past the close, and it may never. Use \"drain\" or \"stop\", or lower the load."
                ),
                "horizon.atClose"
            );
        }
    }

    private void Cut(double time, bool counted)
    {
        floor.Changes?.Flush();
        foreach (var log in facility.Logs)
        {
            log.Flush();
            log.IsWarmingUp = false;
        }

        (path.From, path.To, path.LastDeparture, path.Arrived, path.Backlog) = (
            path.To,
            time,
            facility.LastDeparture,
            entrance.Arrived,
            facility.Inside
        );
        audience.Cut(counted);
    }
}
