using QueueSim.Model;

namespace QueueSim.Simulation.Stations;

/// <summary>Puts a station's shift changes on the calendar, one at a time.</summary>
internal sealed class Roster(Floor floor, Servers servers, int station)
{
    private int timer;
    private long shift;

    /// <summary>The most servers that will ever be on duty from now on.</summary>
    public int MostFromNow => servers.Counts.Skip(servers.Period is null ? (int)shift : 0).Max();

    public void Begin()
    {
        (timer, shift) = (floor.AllocateTimer(station), 0);
        ScheduleNext();
    }

    /// <summary>Moves to the next shift, and gives its number of servers.</summary>
    public int Advance()
    {
        shift++;
        ScheduleNext();
        return servers.Counts[(int)(shift % servers.Counts.Count)];
    }

    private void ScheduleNext()
    {
        var (cycle, index) = Math.DivRem(shift + 1, servers.Counts.Count);
        if (cycle == 0 || servers.Period is not null)
        {
            floor.Schedule(timer, cycle * (servers.Period ?? 0) + servers.Times[(int)index], Phase.ShiftChange);
        }
    }
}
