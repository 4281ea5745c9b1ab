using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// Finds jobs that wait for each other. It supposes that every job which can move gives back all that it holds, and
/// sees who is left (Holt's reduction). A deadlock lasts, so a search now and then finds it, and events pay nothing.
/// </summary>
internal sealed class DeadlockSearch(PathContext context, QueueModel model, Network network)
{
    // One who has abandoned this often in a row, and each time come back, will not break a deadlock by leaving.
    private const int Circling = 1000;

    private readonly bool copiesMayFail = model.Stations.Any(station => station.MayLeaveUnserved());

    /// <param name="isLast">Whether nothing more will happen, so that nobody can be displaced either.</param>
    /// <exception cref="InputException">There is a deadlock.</exception>
    public void Run(bool isLast)
    {
        List<Waiter> stuck = Reduce(Waiters(isLast));
        if (stuck.Count == 0)
        {
            return;
        }

        // Others have queued behind it since. The deadlock itself is the shortest run of the earliest that is stuck.
        stuck.Sort((a, b) => a.Since.CompareTo(b.Since));
        int tooFew = 0,
            enough = stuck.Count;
        while (enough - tooFew > 1)
        {
            int middle = (tooFew + enough) / 2;
            (tooFew, enough) = Reduce(stuck[..middle]).Count > 0 ? (tooFew, middle) : (middle, enough);
        }

        throw Refusal(Reduce(stuck[..enough]), stuck[enough - 1].Since);
    }

    private static string Quoted(IEnumerable<string> names) => string.Join(", ", names.Select(name => $"\"{name}\""));

    /// <summary>Those who cannot move by themselves, and who hold units or room that another may want.</summary>
    private List<Waiter> Waiters(bool isLast)
    {
        List<Waiter> waiters =
        [
            .. network
                .Blocking?.All.Where(each => isLast || !MayBeWithdrawn(each.Id))
                .Select(each => new Waiter(each.Id, each.Since, each.Next))
                ?? [],
        ];
        for (int id = 0; id < context.Jobs.Used; id++)
        {
            ref var job = ref context.Jobs[id];
            if (
                job.State == JobState.Waiting
                && (isLast || !MayBeWithdrawn(id))
                && (
                    Family(id).Any(member => network.Journeys![member].Holdings?.Count > 0)
                    || network.Blocking?.IsAwaited(job.Station) == true
                )
                && (
                    isLast
                    || network.Journeys![id].Unserved >= Circling
                    || !network.Stations[job.Station].MayLeaveLine(job)
                )
            )
            {
                waiters.Add(new(id, job.Arrival, Next: -1));
            }
        }

        return waiters;
    }

    /// <summary>Whether a job is a copy whose fork may end without it.</summary>
    private bool MayBeWithdrawn(int id) =>
        Family(id)
            .Any(member =>
                network.Journeys![member].Fork is { } fork
                && (copiesMayFail || fork.Plan.Fork.Needed < fork.Copies.Length)
            );

    /// <summary>A job, and if it is a copy those who wait for it.</summary>
    private IEnumerable<int> Family(int id)
    {
        for (int? member = id; member is { } each; member = network.Journeys![each].Fork?.Parent)
        {
            yield return each;
        }
    }

    private List<Waiter> Reduce(List<Waiter> waiters)
    {
        for (int before = int.MaxValue; waiters.Count > 0 && waiters.Count < before; )
        {
            before = waiters.Count;
            Dictionary<Resource, int> held = [];
            HashSet<int> counted = [];
            int[] inside = new int[network.Stations.Length],
                inLine = new int[inside.Length];
            foreach (var waiter in waiters)
            {
                int station = context.Jobs[waiter.Id].Station;
                inside[station]++;
                inLine[station] += waiter.IsBlocked ? 0 : 1;
                foreach (var (resource, count) in HeldBy(waiter, counted))
                {
                    held[resource] = held.GetValueOrDefault(resource) + count;
                }
            }

            int Spare(Resource resource) => resource.MostFromNow - held.GetValueOrDefault(resource);
            bool IsStuck(Waiter waiter)
            {
                var job = context.Jobs[waiter.Id];
                int at = waiter.IsBlocked ? waiter.Next : job.Station;
                job = waiter.IsBlocked ? new() { FirstStart = double.PositiveInfinity } : job;
                var activity = network.Stations[at].ActivityOf(job);

                // To wait for servers who are gone for good is no deadlock.
                bool cannotStart =
                    !activity.CouldStart(job, Spare) && activity.CouldStart(job, resource => resource.MostFromNow);
                return waiter.IsBlocked
                    ? inside[at] >= model.Stations[at].Capacity
                        || (cannotStart && inLine[at] >= model.Stations[at].WaitingRoom)
                    : cannotStart;
            }

            waiters = waiters.FindAll(IsStuck);
        }

        return waiters;
    }

    /// <summary>What it holds, and what those who wait for it do, but for the jobs that have been counted.</summary>
    private IEnumerable<(Resource Resource, int Count)> HeldBy(Waiter waiter, HashSet<int> counted)
    {
        var job = context.Jobs[waiter.Id];
        var activity = network.Stations[job.Station].ActivityOf(job);
        var taken = Family(waiter.Id)
            .Where(counted.Add)
            .SelectMany(member => network.Journeys![member].Holdings ?? [])
            .Select(holding => ((Resource)holding.Pool, holding.Count));
        return waiter.IsBlocked && (activity as StagedActivity)?.Leads(waiter.Id) != false
            ? taken.Append((activity.ServerOf(job), 1))
            : taken;
    }

    private InputException Refusal(List<Waiter> stuck, double time)
    {
        int[] stations = [.. stuck.Select(waiter => (int)context.Jobs[waiter.Id].Station).Distinct().Order()];
        var wanted = stuck
            .SelectMany(waiter =>
                model.Stations[waiter.IsBlocked ? waiter.Next : context.Jobs[waiter.Id].Station].PoolsUsed()
            )
            .ToHashSet();
        string[] pools =
        [
            .. stuck
                .SelectMany(waiter => HeldBy(waiter, []))
                .Select(held => held.Resource)
                .OfType<SharedPool>()
                .Where(pool => wanted.Contains(pool.Index))
                .Distinct()
                .OrderBy(pool => pool.Index)
                .Select(pool => pool.Name),
        ];
        string names = Quoted(stations.Select(station => model.Stations[station].Name)),
            opening = FormattableString.Invariant($"Deadlock at time {time:G6}: ");
        var blocked = stuck.FindAll(waiter => waiter.IsBlocked);
        return pools.Length == 0
            ? new(
                $"{opening}the stations {names} are full, and their servers are held by customers who wait for room in "
                    + "each other. Set \"whenFull\" to \"lose\" at one of them, or take away its capacity.",
                $"stations.{model.Stations[blocked[^1].Next].Name}.whenFull"
            )
            : new(
                $"{opening}the customers at {names} hold units of {Quoted(pools)}, and none can go on without what "
                    + "one of them holds. Let all take their pools in one order or all at once, release them sooner, "
                    + (blocked.Count > 0 ? "set \"whenFull\" to \"lose\", " : "")
                    + "or let fewer in than there are units.",
                $"pools.{pools[0]}"
            );
    }

    /// <param name="Id">The job.</param>
    /// <param name="Since">When it began to wait.</param>
    /// <param name="Next">The station for whose room it is blocked, or -1 if it is in a line.</param>
    private sealed record Waiter(int Id, double Since, int Next)
    {
        public bool IsBlocked => Next >= 0;
    }
}
