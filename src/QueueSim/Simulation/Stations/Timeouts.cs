using QueueSim.Model;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Stations;

/// <summary>Keeps a timer for each job at a station, from its arrival until its service ends or it leaves.</summary>
internal sealed class Timeouts(
    PathContext context,
    QueueModel model,
    int station,
    PathInputs inputs,
    Journeys journeys,
    Action<int> timeOut
)
{
    private readonly JobDraws?[] limits = JobDraws.ByClass(inputs, Purpose.Timeout, model, station, _ =>
        model.Stations[station].Timeout
    )!;
    private readonly Action<int> onTimer = timer => timeOut(context.Timers[timer].Subject);

    /// <summary>Whether the work of one who times out is done all the same.</summary>
    public bool FinishesWork { get; } = model.Stations[station].FinishesAfterTimeout;

    public void Start(int id, int visit)
    {
        double limit = limits[context.Jobs[id].Class]!.For(context.Jobs[id], visit);
        int timer = context.Timers.Create(new(onTimer, id));
        context.Schedule(timer, context.Now + limit, Phase.Timeout);
        journeys[id].Timeout = timer;
    }

    public void Cancel(int id)
    {
        if (journeys[id].Timeout is { } timer)
        {
            context.Calendar.Cancel(timer);
            context.Timers.Free(timer);
            journeys[id].Timeout = null;
        }
    }
}
