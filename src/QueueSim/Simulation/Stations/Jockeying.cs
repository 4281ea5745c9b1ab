using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Calendar;

namespace QueueSim.Simulation.Stations;

/// <summary>Moves the last job of the longest line to a line that has become two shorter.</summary>
internal sealed class Jockeying(PathContext context, Activity[] activities, SeparateLines lines)
{
    public void Into(int line)
    {
        int longest = lines.Longest();
        if (
            lines.LengthOf(longest) < lines.LengthOf(line) + 2
            || activities[longest] is not QueuedActivity { Waiting: > 0 } from
        )
        {
            return;
        }

        // It keeps its patience, whose end may be one of this instant's events.
        int id = from.TakeLast();
        var calendar = context.Calendar;
        double? patienceEnds =
            calendar.PhaseOf(id) == (int)Phase.Abandonment ? calendar.TimeOf(id) ?? context.Now : null;
        calendar.Cancel(id);
        ref var job = ref context.Jobs[id];
        lines.Update(longest, -1, job.Served - job.Service);
        lines.Joined(line, job.Service - job.Served);
        (job.Line, job.Order) = (line, context.NextOrder++);
        activities[line].Join(ref job, id);
        if (patienceEnds is { } time && job.State == Jobs.JobState.Waiting)
        {
            context.Schedule(id, time, Phase.Abandonment);
        }
    }
}
