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

    /// <summary>
    /// A service has ended: what it needed, and what the job holds of the pools that its station releases.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void EndService(in Job job, int id)
    {
        (stations[job.Station].ActivityOf(job) as PooledActivity)?.ReleaseNeeds(job);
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
            var (pool, count, customerClass) = holdings![index];
            if (pools is null || Array.IndexOf(pools, pool.Index) >= 0)
            {
                pool.Release<AnyParts>(count, job.Station, customerClass);
                holdings.RemoveAt(index);
            }
        }
    }
}
