using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// The recursion itself. Each path keeps the times at which its servers come free, in order. A customer starts at the
/// first of them or at its arrival, and its departure takes that time's place (Lindley 1952; Kiefer and Wolfowitz
/// 1955).
/// </summary>
internal sealed class LaneServers(Servers servers, Instant instant, bool findsWork) : ILaneServers
{
    private const int Lanes = Observer.Lanes;

    // Infinitely many servers are one that no customer ever holds.
    private readonly int count = servers.IsInfinite ? 0 : servers.Counts[0];
    private readonly double[] freeAt = new double[(servers.IsInfinite ? 1 : servers.Counts[0]) * Lanes];

    public void Begin() => Array.Clear(freeAt);

    public static (double Work, double Wait) FoundAt(ReadOnlySpan<double> freeAt, int lane, double time)
    {
        double work = 0;
        for (int at = lane; at < freeAt.Length && double.IsFinite(freeAt[at]); at += Lanes)
        {
            work += Math.Max(freeAt[at] - time, 0);
        }

        return (work, Math.Max(freeAt[lane] - time, 0));
    }

    public (double Work, double Wait) FoundAt(int lane, double time) => FoundAt(freeAt, lane, time);

    public void Serve(VisitBlock block, long first, bool isCounted)
    {
        if (WideLanes.IsFast)
        {
            Serve<WideLanes>(block, first);
        }
        else
        {
            Serve<PortableLanes>(block, first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Serve<T>(VisitBlock block, long first)
        where T : struct, ILanes<T>
    {
        ref double arrivals = ref block.Arrivals[0],
            services = ref block.Services[0],
            waits = ref block.Waits[0],
            sojourns = ref block.Sojourns[0];
        ref double numbers = ref block.Numbers[0],
            work = ref block.Work[0],
            offered = ref block.NextOffered[0],
            free = ref freeAt[0];
        T zero = T.Create(0),
            one = T.Create(1),
            stretch = T.Create(Instant.Stretch),
            slack = T.Create(instant.Slack);
        int end = count * Lanes,
            entries = block.Count;
        bool withWork = findsWork;
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            // The soonest time stays in a register, since each customer waits on the one before for it.
            T soonest = T.Load(in free, lane),
                number = T.Create(first);
            for (int i = lane; i < entries; i += Lanes, number += one)
            {
                T arrival = T.Load(in arrivals, i),
                    service = T.Load(in services, i),
                    mustWait = T.Greater(soonest, T.MultiplyAdd(arrival, stretch, slack));
                T wait = (soonest - arrival) & mustWait,
                    departure = T.Select(mustWait, soonest + service, arrival + service);
                wait.Store(ref waits, i);
                (wait + service).Store(ref sojourns, i);
                number.Store(ref numbers, i);
                if (withWork)
                {
                    for (int at = Lanes + lane; at < end; at += Lanes)
                    {
                        wait += T.Max(T.Load(in free, at) - arrival, zero);
                    }

                    wait.Store(ref work, i);
                    T second = end > Lanes ? T.Load(in free, Lanes + lane) : departure;
                    (T.Min(departure, second) - arrival).Store(ref offered, i);
                }

                if (end <= Lanes)
                {
                    soonest = end == 0 ? zero : departure;
                    continue;
                }

                // Each later time moves up a place, until the departure's own place is reached.
                T next = T.Load(in free, Lanes + lane);
                soonest = T.Min(departure, next);
                for (int at = 2 * Lanes + lane; at < end; at += Lanes)
                {
                    T earlier = T.Max(departure, next);
                    next = T.Load(in free, at);
                    T.Min(earlier, next).Store(ref free, at - Lanes);
                }

                T.Max(departure, next).Store(ref free, end - Lanes + lane);
            }

            soonest.Store(ref free, lane);
        }
    }
}
