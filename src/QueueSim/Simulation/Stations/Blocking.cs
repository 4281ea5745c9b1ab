namespace QueueSim.Simulation.Stations;

/// <summary>The jobs that hold a server until their next station has room, first come first served.</summary>
internal sealed class Blocking(PathContext context, StationNode[] stations)
{
    private readonly Queue<Blocked>[] waitingFor = [.. stations.Select(_ => new Queue<Blocked>())];

    public IEnumerable<Blocked> All => waitingFor.SelectMany(queue => queue);

    public void Begin() => Array.ForEach(waitingFor, queue => queue.Clear());

    public bool IsAwaited(int station) => waitingFor[station].Count > 0;

    /// <summary>When the first of those who wait for a station was blocked.</summary>
    public double Since(int station) => waitingFor[station].Peek().Since;

    public void Hold(int id, int next) => waitingFor[next].Enqueue(new(id, next, context.Now));

    /// <summary>Takes a job out, and gives the time for which it was held.</summary>
    public double Withdraw(int id)
    {
        var (_, next, since) = All.First(blocked => blocked.Id == id);
        waitingFor[next] = new(waitingFor[next].Where(blocked => blocked.Id != id));
        return context.Now - since;
    }

    /// <summary>Gives the job that has waited longest for a station, if that now has room.</summary>
    public bool TryRelease(int station, bool poolsHaveChosen, out Blocked blocked)
    {
        blocked = default;
        return IsAwaited(station)
            && stations[station].HasSureRoom(poolsHaveChosen)
            && waitingFor[station].TryDequeue(out blocked);
    }

    internal readonly record struct Blocked(int Id, int Next, double Since);
}
