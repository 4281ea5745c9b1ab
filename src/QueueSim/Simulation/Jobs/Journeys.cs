using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Jobs;

/// <summary>What a network must remember of a job from station to station.</summary>
internal struct Journey
{
    public double Entered,
        Served,
        Delay,
        Service;

    /// <summary>How many times it had been to its present station before.</summary>
    public int Visit;

    /// <summary>How many stations of its class's route it has been sent to.</summary>
    public int Leg;

    /// <summary>How many visits in a row it has left unserved.</summary>
    public int Unserved;

    /// <summary>The class that it has from its next station on.</summary>
    public short NextClass;

    /// <summary>The units that it has taken, and not yet given back.</summary>
    public List<Holding>? Holdings;

    /// <summary>Its visits to each of the first few stations, which need no search.</summary>
    public VisitCounts NearVisits;

    public Dictionary<int, int>? FarVisits;

    /// <summary>The timer of its timeout at its present station, if that has one.</summary>
    public int? Timeout;

    /// <summary>Whether it is only the work of a customer who has timed out.</summary>
    public bool IsOrphan;

    /// <summary>Its retries so far, with those of its copies.</summary>
    public int Retries;

    /// <summary>
    /// How many of its tries have failed at the first station at which any did, and then at the others.
    /// </summary>
    public (int Station, int Count) FirstFailures;

    public Dictionary<int, int>? OtherFailures;

    /// <summary>For a copy: the fork that it belongs to.</summary>
    public OpenFork? Fork;

    /// <summary>The index of its branch there.</summary>
    public int Branch;

    /// <summary>The fork that it waits for, or did last.</summary>
    public OpenFork? Awaited;

    [InlineArray(Length)]
    internal struct VisitCounts
    {
        public const int Length = 8;

        private int first;
    }
}

/// <summary>The journey of each job, by its handle.</summary>
internal sealed class Journeys(PathContext context)
{
    private Journey[] journeys = [];

    public ref Journey this[int id]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref journeys.At(id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Begin<TParts>(in Job job, int id, double now)
        where TParts : struct, IParts
    {
        if (id >= journeys.Length)
        {
            Grow();
        }

        ref var journey = ref journeys.At(id);
        (journey.Entered, journey.Served, journey.Delay, journey.Service) = (now, 0, 0, 0);
        if (May<TParts>.Loops)
        {
            journey.NearVisits = default;
            journey.FarVisits?.Clear();
        }

        if (May<TParts>.OtherSteps)
        {
            (journey.Leg, journey.Unserved, journey.NextClass) = (0, 0, job.Class);
        }

        if (May<TParts>.Claims)
        {
            journey.Holdings?.Clear();
        }

        if (May<TParts>.Flows)
        {
            (journey.Timeout, journey.IsOrphan, journey.Retries, journey.Fork, journey.Awaited) = (
                null,
                false,
                0,
                null,
                null
            );
            journey.FirstFailures = default;
            journey.OtherFailures?.Clear();
        }
    }

    /// <summary>Counts a new visit, and gives how many the job has paid to this station before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Enter(int id, int station)
    {
        ref var journey = ref journeys.At(id);
        return journey.Visit =
            (uint)station < Journey.VisitCounts.Length ? journey.NearVisits[station]++ : EnterFar(ref journey, station);
    }

    /// <summary>
    /// The same for a copy. Where no earlier branch can come, it counts on from its customer's visits, so that its
    /// draws are those that the customer would have had. Elsewhere the number is a hash of its branches and its own
    /// count.
    /// </summary>
    public int EnterAsCopy(int id, int station)
    {
        var (fork, branch, owner) = (journeys[id].Fork, journeys[id].Branch, id);
        for (
            ;
            fork is not null && fork.Plan.IsFirstTo(station, branch);
            (fork, branch) = (journeys[owner].Fork, journeys[owner].Branch)
        )
        {
            owner = fork.Parent;
        }

        int visit = Enter(owner, station);
        return journeys[id].Visit = fork is null
            ? visit
            : JobDraws.OwnStreams + (int)(fork.Key.Child(branch).Child(visit).Bits >> 34);
    }

    /// <summary>A job is from now on only the work that its customer has left behind.</summary>
    public void Orphan(int id, int visit) => journeys[id] = new() { Visit = visit, IsOrphan = true };

    /// <summary>Adds a visit that has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Job job, int id)
    {
        ref var journey = ref journeys.At(id);
        journey.Served += job.Served;
        journey.Delay += job.FirstStart - job.Arrival;
        journey.Service += job.Service;
    }

    /// <summary>
    /// Adds a visit that ended unserved, and from which the job goes on. It gives the job a new handle, since a line
    /// may still hold the old one.
    /// </summary>
    public int GoOnFrom(in Job job, int id)
    {
        int next = context.Jobs.Allocate();
        if (next >= journeys.Length)
        {
            Grow();
        }

        context.Jobs[next] = job with { State = JobState.Absent };
        (journeys[next], journeys[id]) = (journeys[id], journeys[next]);
        Add(job with { FirstStart = Math.Min(job.FirstStart, context.Now), Service = job.Served }, next);
        journeys[next].Unserved++;
        journeys[next].Fork?.Copies[journeys[next].Branch] = next;
        return next;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int EnterFar(ref Journey journey, int station) =>
        CollectionsMarshal.GetValueRefOrAddDefault(journey.FarVisits ??= [], station, out _)++;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref journeys, context.Jobs.Capacity);
}
