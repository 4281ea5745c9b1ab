using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Resources;

/// <summary>Gives back the units that jobs hold besides their servers.</summary>
internal sealed class Holdings(QueueModel model, StationNode[] stations, Journeys journeys)
{
    private readonly int[][] releases = [.. model.Stations.Select(station => station.Releases.ToArray())];

    /// <summary>Takes units for a job to keep, one by one if the pool tells them apart.</summary>
    public static void Take(List<Holding> holdings, SharedPool pool, int count, int station, int customerClass)
    {
        pool.Seize<AnyParts>(count, station, customerClass);
        for (int part = 0; part < (pool.Crew is null ? 1 : count); part++)
        {
            holdings.Add(
                new(pool, pool.Crew is null ? count : 1, customerClass, pool.Crew?.Take(station, customerClass))
            );
        }
    }

    /// <summary>Gives back the units of a pool that a job took last, up to a count.</summary>
    public static void GiveBackLatest(List<Holding>? holdings, SharedPool pool, int most, int station)
    {
        for (int index = (holdings?.Count ?? 0) - 1; index >= 0 && most > 0; index--)
        {
            if (holdings![index].Pool == pool)
            {
                most -= holdings[index].Count;
                GiveBack(holdings, index, station);
            }
        }
    }

    /// <summary>
    /// A service has ended: what it needed, and what the job holds of the pools that its station releases.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void EndService(in Job job, int id)
    {
        (stations[job.Station].ActivityOf(job) as PooledActivity)?.ReleaseNeeds(job, id);
        if (releases[job.Station].Length > 0)
        {
            Release(job, id, releases[job.Station]);
        }
    }

    /// <summary>A job leaves, however it leaves: all that it holds.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void EndStay(in Job job, int id) => Release(job, id, pools: null);

    private void Release(in Job job, int id, int[]? pools)
    {
        var holdings = journeys[id].Holdings;
        for (int index = (holdings?.Count ?? 0) - 1; index >= 0; index--)
        {
            if (pools is null || Array.IndexOf(pools, holdings![index].Pool.Index) >= 0)
            {
                GiveBack(holdings!, index, job.Station);
            }
        }
    }

    private static void GiveBack(List<Holding> holdings, int index, int station)
    {
        var (pool, count, customerClass, unit) = holdings[index];
        unit?.Crew.GiveBack(unit);
        pool.Release<AnyParts>(count, station, customerClass);
        holdings.RemoveAt(index);
    }
}
