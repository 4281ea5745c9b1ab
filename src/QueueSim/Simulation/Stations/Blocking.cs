using QueueSim.Model;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// The customers who hold a server until their next station has room, first come first served. It notices a deadlock.
/// </summary>
internal sealed class Blocking(Floor floor, QueueModel model, ServiceStation[] stations)
{
    private readonly Queue<(int Id, double Since)>[] waitingFor = [.. stations.Select(_ => new Queue<(int, double)>())];
    private readonly int[] heldAt = new int[stations.Length];
    private readonly bool[] stuck = new bool[stations.Length];

    public void Begin()
    {
        Array.ForEach(waitingFor, queue => queue.Clear());
        Array.Clear(heldAt);
    }

    public void Hold(int id, int next)
    {
        waitingFor[next].Enqueue((id, floor.Now));
        heldAt[floor.Customers[id].Station]++;
        CheckForDeadlock(floor.Customers[id].Station);
    }

    /// <summary>Gives the customer who has waited longest for a station, if that now has room.</summary>
    public bool TryRelease(int station, out int id, out double heldFor)
    {
        (id, heldFor) = (-1, 0);
        if (waitingFor[station].Count == 0 || !stations[station].HasRoom)
        {
            return false;
        }

        (id, double since) = waitingFor[station].Dequeue();
        heldFor = floor.Now - since;
        heldAt[floor.Customers[id].Station]--;
        return true;
    }

    /// <summary>A deadlock is a set of full stations that only each other's room could move.</summary>
    public void CheckForDeadlock(int changed)
    {
        if (!CannotMakeRoom(changed))
        {
            return;
        }

        for (int station = 0; station < stations.Length; station++)
        {
            stuck[station] = CannotMakeRoom(station);
        }

        for (bool freed = true; freed; )
        {
            freed = false;
            for (int station = 0; station < stations.Length; station++)
            {
                if (stuck[station])
                {
                    continue;
                }

                foreach (var (id, _) in waitingFor[station])
                {
                    freed |= stuck[floor.Customers[id].Station];
                    stuck[floor.Customers[id].Station] = false;
                }
            }
        }

        if (stuck[changed])
        {
            string names = string.Join(
                ", ",
                model.Stations.Where((_, index) => stuck[index]).Select(station => $"\"{station.Name}\"")
            );
            throw new InputException(
                FormattableString.Invariant(
                    $"Deadlock at time {floor.Now:G6}: the stations {names} are full, and their servers are held by customers who wait for room in each other. "
                ) + "Set \"whenFull\" to \"lose\" at one of them, or take away its capacity.",
                $"stations.{model.Stations[changed].Name}.whenFull"
            );
        }
    }

    private bool CannotMakeRoom(int station)
    {
        int held = heldAt[station];
        if (held == 0 || !model.Stations[station].BlocksWhenFull || stations[station].HasRoom)
        {
            return false;
        }

        bool limitsAllInside = model.Stations[station].Capacity is not null;
        return (held == stations[station].Inside && limitsAllInside)
            || (held >= stations[station].MostServersFromNow && !SomeoneWillAbandon(station));
    }

    private bool SomeoneWillAbandon(int station)
    {
        var byClass = model.Stations[station].ByClass;
        foreach (
            ref readonly var customer in floor.Customers.AsSpan(
                0,
                byClass.Any(treatment => treatment.Patience is not null) ? floor.Used : 0
            )
        )
        {
            if (
                customer.Station == station
                && customer.State == CustomerState.Waiting
                && byClass[customer.Class].Patience is not null
                && double.IsInfinity(customer.FirstStart)
            )
            {
                return true;
            }
        }

        return false;
    }
}
