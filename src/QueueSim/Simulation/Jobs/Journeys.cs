using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QueueSim.Simulation.Resources;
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
        if (TParts.MayUse(Parts.Loops))
        {
            journey.NearVisits = default;
            journey.FarVisits?.Clear();
        }

        if (TParts.MayUse(Parts.OtherSteps))
        {
            (journey.Leg, journey.Unserved, journey.NextClass) = (0, 0, job.Class);
        }

        if (TParts.MayUse(Parts.Claims))
        {
            journey.Holdings?.Clear();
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
    public int GoOnFrom(int id)
    {
        int next = context.Jobs.Allocate();
        if (next >= journeys.Length)
        {
            Grow();
        }

        ref var job = ref context.Jobs[id];
        context.Jobs[next] = job with { State = JobState.Absent };
        (journeys[next], journeys[id]) = (journeys[id], journeys[next]);
        Add(job with { FirstStart = Math.Min(job.FirstStart, context.Now), Service = job.Served }, next);
        journeys[next].Unserved++;
        return next;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int EnterFar(ref Journey journey, int station) =>
        CollectionsMarshal.GetValueRefOrAddDefault(journey.FarVisits ??= [], station, out _)++;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Grow() => Array.Resize(ref journeys, context.Jobs.Capacity);
}
