using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>Takes one path to the end of its horizon or chain.</summary>
internal sealed class CalendarRunner : IPathRunner
{
    private const long MostAfterClose = 10_000_000;

    private readonly QueueModel model;
    private readonly Audience audience;
    private readonly PathState path;
    private readonly PathContext context;
    private readonly Router router;
    private readonly Entrance entrance;
    private readonly EventLoop loop;
    private double lastCut;
    private bool isCounted;

    public CalendarRunner(QueueModel model, ServiceRules rules, Audience audience, Tailor tailor)
    {
        (this.model, this.audience, path) = (model, audience, audience.Paths[0]);
        context = new(model, audience);
        router = new(context, model, rules, audience);
        entrance = new(context, router, model, path);
        loop = new(context, router, entrance, tailor, closes: model.Horizon is UntilClose);
    }

    public void Run(ChainLayout? layout, CancellationToken cancellation)
    {
        context.Begin(cancellation);
        router.Begin();
        foreach (var log in router.Logs)
        {
            (log.FirstUncounted, log.IsWarmingUp) = (long.MaxValue, layout is not null);
        }

        audience.Paths.Inherited = model.StartsStationary ? StationaryStart.Draw(model, path.Inputs) : 0;
        audience.Begin();
        entrance.Begin(model.Initial + context.Inherited);
        (lastCut, isCounted) = (0, layout is null);
        if (layout is not null)
        {
            RunChain(layout, cancellation);
            router.Network.Deadlocks?.Run(isLast: false);
            return;
        }

        if (model.Horizon is UntilClose close)
        {
            RunThroughClose(close, cancellation);
        }
        else
        {
            RunInRows(double.PositiveInfinity, endsWhenEmpty: true, cancellation);
            RefuseIfStuck();
        }

        Cut((model.Horizon as UntilClose)?.Time ?? router.LastDeparture, counted: true);
    }

    private void RunChain(ChainLayout layout, CancellationToken cancellation)
    {
        for (int stretch = 0; stretch <= layout.Stretches; stretch++)
        {
            if (layout.Period is { } period)
            {
                RunInRows(context.Instant.Start(layout.EndOf(stretch) * period), endsWhenEmpty: false, cancellation);
                Cut(layout.EndOf(stretch) * period, stretch > 0);
            }
            else
            {
                loop.RunUntil(double.PositiveInfinity, layout.EndOf(stretch), endsWhenEmpty: false, cancellation);
                Cut(context.Now, stretch > 0);
            }
        }
    }

    private void RunThroughClose(UntilClose close, CancellationToken cancellation)
    {
        RunInRows(context.Instant.Start(close.Time), endsWhenEmpty: false, cancellation);
        foreach (var log in router.Logs)
        {
            log.FirstUncounted = entrance.Arrived;
        }

        if (close.AtClose != CloseRule.Continue)
        {
            entrance.Close();
        }

        context.Now = close.Time;
        loop.RunDue(context.Instant.End(close.Time), moreFollows: false);
        if (close.AtClose == CloseRule.Stop)
        {
            router.Network.Deadlocks?.Run(isLast: false);
            router.SendAllAway();
            return;
        }

        long patience = MostAfterClose + 100L * router.Inside;
        loop.RunUntil(double.PositiveInfinity, entrance.Arrived + patience, endsWhenEmpty: true, cancellation);
        RefuseIfStuck();
        if (router.Inside > 0)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"The system had not emptied after {patience:N0} arrivals past the close, and it may never. "
                ) + "Use \"drain\" or \"stop\", or lower the load.",
                "horizon.atClose"
            );
        }
    }

    /// <summary>Refuses a path that ended with customers inside because they can never move.</summary>
    private void RefuseIfStuck()
    {
        if (router.Inside == 0)
        {
            return;
        }

        bool isStill = double.IsInfinity(context.Calendar.NextTime) && double.IsInfinity(entrance.NextTime);
        router.Network.Deadlocks?.Run(isLast: isStill);
        if (isStill)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"From time {context.Now:G6} on, those who are inside can never be served. "
                ) + "Keep enough servers on in the last shift, or close with \"atClose\": \"stop\".",
                "servers"
            );
        }
    }

    /// <summary>Runs until a time, and pauses for the observers whenever a row's customers have come.</summary>
    private void RunInRows(double time, bool endsWhenEmpty, CancellationToken cancellation)
    {
        while (true)
        {
            long rowEnd = audience.RowLength > 0 ? (long)entrance.Arrived + audience.RowLength : long.MaxValue;
            loop.RunUntil(time, rowEnd, endsWhenEmpty, cancellation);
            if (entrance.Arrived < rowEnd)
            {
                return;
            }

            Flush(context.Now);
            audience.Pause(counted: isCounted);
        }
    }

    private void Cut(double time, bool counted)
    {
        Flush(time);
        foreach (var log in router.Logs)
        {
            log.IsWarmingUp = false;
        }

        audience.Cut(counted);
        (lastCut, isCounted) = (time, true);
    }

    private void Flush(double time)
    {
        context.Changes?.Flush();
        foreach (var log in router.Logs)
        {
            log.Flush();
        }

        (path.From, path.To, path.LastDeparture) = (lastCut, time, router.LastDeparture);
        (path.Arrived, path.Backlog) = (entrance.Arrived, router.Inside + router.Orphans);
    }
}
