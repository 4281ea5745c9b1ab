using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// The recursion of <see cref="LaneServers"/> with shifts, wrap-up and patience. A customer's offered wait depends only
/// on those before it, so it is known on arrival whether the customer will stay (Baccelli, Boyer and Hébuterne 1984).
/// </summary>
internal sealed class LaneAgents : ILaneServers
{
    private const int Lanes = Observer.Lanes;

    private readonly Instant instant;
    private readonly LaneShifts shifts;
    private readonly LaneDraws? patience,
        wrapUp;
    private readonly IReleaseReader[] readers;
    private readonly bool findsWork;
    private readonly double[] lastArrivals = new double[Lanes];

    public LaneAgents(QueueModel model, Instant instant, Audience audience)
    {
        var station = model.Stations[0];
        LaneDraws? Open(Purpose purpose, Law? law) =>
            law is null ? null : new(audience.Paths, new(purpose, model.Classes[0].Name, station.Name), law);
        (this.instant, readers, findsWork) = (instant, audience.ReleaseReaders, audience.ReadsWork);
        shifts = new(station.Servers, instant, audience.Paths, model.Horizon);
        (patience, wrapUp) = (
            Open(Purpose.Patience, station.ByClass[0].Patience),
            Open(Purpose.WrapUp, station.WrapUp)
        );
    }

    public static VisitBlock CreateBlock(int capacity)
    {
        var block = new VisitBlock(capacity)
        {
            Previous = new double[capacity],
            Offered = new double[capacity],
            Patience = new double[capacity],
            WrapUps = new double[capacity],
        };
        Array.Fill(block.Patience, double.PositiveInfinity);
        return block;
    }

    public void Begin()
    {
        shifts.Begin();
        Array.Clear(lastArrivals);
    }

    public void End(int lane, double time) => shifts.MoveTo(lane, time);

    public (double Work, double Wait) FoundAt(int lane, double time) => LaneServers.FoundAt(shifts.FreeAt, lane, time);

    public void Serve(VisitBlock block, long first, bool isCounted)
    {
        patience?.Fill(first, block.Patience.AsSpan(0, block.Count));
        wrapUp?.Fill(first, block.WrapUps.AsSpan(0, block.Count));
        lastArrivals.CopyTo(block.Previous, 0);
        Array.Copy(block.Arrivals, 0, block.Previous, Lanes, block.Count - Lanes);
        Array.Copy(block.Arrivals, block.Count - Lanes, lastArrivals, 0, Lanes);
        if (WideLanes.IsFast)
        {
            Serve<WideLanes>(block, first, isCounted ? readers : []);
        }
        else
        {
            Serve<PortableLanes>(block, first, isCounted ? readers : []);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Serve<T>(VisitBlock block, long first, IReleaseReader[] watching)
        where T : struct, ILanes<T>
    {
        for (int row = 0; row < block.Count; row += Lanes)
        {
            foreach (var reader in watching)
            {
                MoveTo<T>(block.Previous, row);
                reader.Read(shifts.FreeAt[..shifts.Length], block, row);
            }

            MoveTo<T>(block.Arrivals, row);
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T.Create(first + row / Lanes).Store(ref block.Numbers[0], row + lane);
                Admit<T>(block, row + lane, lane);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveTo<T>(double[] times, int row)
        where T : struct, ILanes<T>
    {
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T start = T.Max(T.Load(in shifts.FreeAt[0], lane), T.Load(in times[0], row + lane));
            if (T.Any(T.Greater(start, T.Load(in shifts.Ends[0], lane))))
            {
                for (int path = lane; path < lane + T.Count; path++)
                {
                    shifts.MoveTo(path, times[row + path]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Admit<T>(VisitBlock block, int entry, int lane)
        where T : struct, ILanes<T>
    {
        ref double free = ref shifts.FreeAt[0];
        T stretch = T.Create(Instant.Stretch),
            slack = T.Create(instant.Slack),
            never = T.Create(double.PositiveInfinity),
            soonest = T.Load(in free, lane),
            arrival = T.Load(in block.Arrivals[0], entry),
            service = T.Load(in block.Services[0], entry),
            limit = T.Load(in block.Patience[0], entry),
            mustWait = T.Greater(soonest, T.MultiplyAdd(arrival, stretch, slack)),
            leaves = T.Greater(soonest, T.MultiplyAdd(arrival + limit, stretch, slack)),
            offered = (soonest - arrival) & mustWait;
        offered.Store(ref block.Offered[0], entry);
        T.Select(leaves, limit, offered).Store(ref block.Waits[0], entry);
        T.Select(leaves, limit, offered + service).Store(ref block.Sojourns[0], entry);
        T.Select(leaves, never, offered).Store(ref block.Delays[0], entry);
        T.Select(leaves, T.Create((int)Outcome.Abandoned), T.Create((int)Outcome.Served))
            .Store(ref block.Outcomes[0], entry);
        int end = shifts.Length;
        if (findsWork)
        {
            T work = T.Create(0);
            for (int at = lane; at < end; at += Lanes)
            {
                T time = T.Load(in free, at);
                work += (time - arrival) & T.Greater(time, arrival) & T.Greater(never, time);
            }

            work.Store(ref block.Work[0], entry);
        }

        // One who leaves, or never comes, puts the soonest time back as it was.
        T release = T.Select(mustWait, soonest, arrival) + service + T.Load(in block.WrapUps[0], entry);
        release = T.Select(leaves | T.Same(arrival, never), soonest, release);
        Insert(release, ref Unsafe.Add(ref free, lane), end / Lanes);
        (T.Load(in free, lane) - arrival).Store(ref block.NextOffered[0], entry);
    }

    /// <summary>Drops the soonest time, and moves each later one up a place as far as the new one's own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert<T>(T release, ref double place, int servers)
        where T : struct, ILanes<T>
    {
        T earlier = release;
        for (; servers > 4; servers -= 4, place = ref Unsafe.Add(ref place, 4 * Lanes))
        {
            T a = T.Load(in place, Lanes),
                b = T.Load(in place, 2 * Lanes),
                c = T.Load(in place, 3 * Lanes),
                d = T.Load(in place, 4 * Lanes);
            T.Min(earlier, a).Store(ref place, 0);
            T.Min(T.Max(release, a), b).Store(ref place, Lanes);
            T.Min(T.Max(release, b), c).Store(ref place, 2 * Lanes);
            T.Min(T.Max(release, c), d).Store(ref place, 3 * Lanes);
            earlier = T.Max(release, d);
        }

        for (; servers > 1; servers--, place = ref Unsafe.Add(ref place, Lanes))
        {
            T next = T.Load(in place, Lanes);
            T.Min(earlier, next).Store(ref place, 0);
            earlier = T.Max(release, next);
        }

        earlier.Store(ref place, 0);
    }
}
