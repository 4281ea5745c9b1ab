using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;

namespace QueueSim.Simulation.Activities;

/// <summary>A resource that can serve an activity.</summary>
/// <param name="Resource">The station's own servers, or a pool.</param>
/// <param name="Pool">The same, if it is a pool.</param>
/// <param name="After">How long a job must have waited.</param>
/// <param name="Speed">A service takes its drawn time divided by this.</param>
internal readonly record struct Server(Resource Resource, SharedPool? Pool, double After, double Speed);

/// <summary>So many units of a pool.</summary>
internal readonly record struct Units(SharedPool Pool, int Count);

/// <summary>What a service must have all at once: any one of some servers, and all of some units.</summary>
internal sealed class Demand
{
    private readonly Units[] needsAndTakes;

    public Demand(QueueModel model, Station station, Resource? own, SharedPool[] pools)
    {
        Units[] Merged(IEnumerable<Need> claims) =>
            [
                .. claims.GroupBy(
                    claim => claim.Pool,
                    (pool, same) => new Units(pools[pool], same.Sum(claim => claim.Count))
                ),
            ];
        Servers = own is not null
            ? [new(own, null, 0, 1)]
            :
            [
                .. station.ServedBy.Select(skill => new Server(
                    pools[skill.Pool],
                    pools[skill.Pool],
                    skill.After,
                    model.SpeedOf(skill)
                )),
            ];
        (Needs, Takes, needsAndTakes) = (
            Merged(station.Needs),
            Merged(station.Takes),
            Merged(station.Needs.Concat(station.Takes))
        );
    }

    /// <summary>In order of preference.</summary>
    public Server[] Servers { get; }

    /// <summary>Held until the service ends.</summary>
    public Units[] Needs { get; }

    /// <summary>Kept by the job.</summary>
    public Units[] Takes { get; }

    /// <summary>How many of some units come from a resource.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountOf(Units[] units, Resource resource)
    {
        foreach (var (pool, count) in units)
        {
            if (pool == resource)
            {
                return count;
            }
        }

        return 0;
    }

    /// <summary>What a job lacks besides its server. One that resumes has kept what it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Units[] UnitsFor(in Job job) => job.HasStarted ? Needs : needsAndTakes;

    /// <summary>
    /// At most how many jobs like this one could start, if each resource had so many units to spare, and the pools
    /// were open that are so by a time.
    /// </summary>
    public int Starts(in Job job, double time, Func<Resource, int> spare)
    {
        var (units, starts) = (UnitsFor(job), 0L);
        foreach (var server in Servers)
        {
            starts +=
                job.Arrival + server.After <= time
                    ? Math.Max(spare(server.Resource), 0) / (1 + CountOf(units, server.Resource))
                    : 0;
        }

        foreach (var (pool, count) in units)
        {
            starts = Math.Min(starts, Math.Max(spare(pool), 0) / count);
        }

        return (int)Math.Min(starts, int.MaxValue);
    }
}
