using System.Runtime.CompilerServices;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

// The end of an instant: jobs land, servers and pools choose, and what follows from their choices.
internal sealed partial class Router
{
    // Those who move on at an instant when more happens.
    private readonly List<(int Id, int Destination)> underWay = [];

    // Those who were let into a full waiting room because a pool might take them at once.
    private readonly Stack<(int Id, long Order, int Station)> onTrial = [];

    /// <summary>
    /// Closes the forks that have ended, and lets the pools choose if anything has changed for them. Every event ends
    /// with this.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SettlePools<TParts>(double now)
        where TParts : struct, IParts
    {
        do
        {
            if (May<TParts>.Flows && decided.Count > 0)
            {
                CloseForks();
            }

            if (May<TParts>.Pools && context.Allocator is { IsAwake: true } allocator)
            {
                do
                {
                    allocator.Match<TParts>(now);
                } while (May<TParts>.Admission && (TurnOneAway() || UnblockOne()));
            }
        } while (May<TParts>.Flows && decided.Count > 0);
    }

    /// <summary>
    /// Between instants: starts the loads that nobody is left to fill, and servers for those who still wait.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Review(bool mayBringMore)
    {
        if (!mayBringMore && Network.LastLoads?.Review(away) is >= 0 and int station)
        {
            Unblock(station);
            context.Allocator.Wake();
            SettlePools<AnyParts>(context.Now);
        }

        foreach (var rule in Network.DemandRules)
        {
            rule.Review();
        }
    }

    /// <summary>
    /// In a busy instant, lets all choose who had to wait. A station's own servers choose before anyone moves on, and
    /// pools after those who are bound for their stations have come.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Settle()
    {
        var allocator = context.Allocator;
        CloseForks();
        allocator.SettleDeferred();
        while (
            (allocator.Pools.Length > 0 && (Land(station => station.UsesPools) || allocator.IsAwake))
            || decided.Count > 0
        )
        {
            SettlePools<AnyParts>(context.Now);
            allocator.SettleDeferred();
        }
    }

    /// <summary>The others who are under way count as the instant's arrivals.</summary>
    public void LandAll() => Land(_ => true);

    /// <summary>Ends a busy instant.</summary>
    public void StopDeferring()
    {
        context.IsDeferring = false;
        Settle();
    }

    private bool Land(Func<StationNode, bool> isWanted)
    {
        int left = 0,
            count = underWay.Count;
        for (int index = 0; index < count; index++)
        {
            if (steps!.MayLeadTo(underWay[index].Destination, isWanted))
            {
                Send(underWay[index]);
            }
            else
            {
                underWay[left++] = underWay[index];
            }
        }

        underWay.RemoveRange(left, count - left);
        return left < count;
    }

    private void PutOnTrial(int id)
    {
        onTrial.Push((id, context.Jobs[id].Order, context.Jobs[id].Station));
        context.Allocator.Wake();
    }

    /// <summary>Where the pools chose otherwise, the last who was let in on trial is lost after all.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool TurnOneAway()
    {
        while (onTrial.TryPop(out var trial))
        {
            var (station, job) = (stations[trial.Station], context.Jobs[trial.Id]);
            if (
                station.IsOverfull
                && (station.Displacement is not null || (job.Order == trial.Order && job.State == JobState.Waiting))
            )
            {
                Send(Remove(station.Displacement?.LastWaiting() ?? trial.Id, Outcome.Lost));
                return true;
            }
        }

        return false;
    }

    /// <summary>Moves one blocked job for whom the pools' choices have made room, or left a unit free.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool UnblockOne()
    {
        int first = -1;
        for (int station = 0; blocking is not null && station < stations.Length; station++)
        {
            if (
                stations[station].UsesPools
                && blocking.IsAwaited(station)
                && stations[station].HasRoom
                && (first < 0 || blocking.Since(station) < blocking.Since(first))
            )
            {
                first = station;
            }
        }

        if (first >= 0 && blocking!.TryRelease(first, poolsHaveChosen: true, out var blocked))
        {
            // The server that it frees must not take the units that were its room.
            context.Allocator.Wake();
            MoveAndUnblock(blocked.Id, first, context.Now - blocked.Since);
            if (
                stations[first].IsOverfull
                && stations[first].ActivityOf(default) is PooledActivity activity
                && activity.CanStartFirst(context.Now)
            )
            {
                activity.StartFirst<AnyParts>(context.Now);
            }
        }

        return first >= 0;
    }
}
