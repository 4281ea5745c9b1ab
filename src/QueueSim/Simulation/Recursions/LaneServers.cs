using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// The recursion itself. Each path keeps the times at which its servers come free, in order. A customer starts at the first of
/// them or at its arrival, and its departure takes that time's place (Lindley 1952; Kiefer and Wolfowitz 1955).
/// </summary>
internal sealed class LaneServers(Servers servers, Instant instant, bool findsWork)
{
    private const int Lanes = Observer.Lanes;

    // Infinitely many servers are one that no customer ever holds.
    private readonly int count = servers.IsInfinite ? 0 : servers.Counts[0];
    private readonly double[] freeAt = new double[(servers.IsInfinite ? 1 : servers.Counts[0]) * Lanes];

    public void Begin() => Array.Clear(freeAt);

    /// <summary>The work that one who comes at a time finds, and its wait.</summary>
    public (double Work, double Wait) FoundAt(int lane, double time)
    {
        double work = 0;
        for (int server = 0; server < count; server++)
        {
            work += Math.Max(freeAt[server * Lanes + lane] - time, 0);
        }

        return (work, Math.Max(freeAt[lane] - time, 0));
    }

    public void Serve(VisitBlock block, long first)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Serve<T>(VisitBlock block, long first)
        where T : struct, ILanes<T>
    {
        ref double arrivals = ref block.Arrivals[0], services = ref block.Services[0], waits = ref block.Waits[0], sojourns = ref block.Sojourns[0];
        ref double numbers = ref block.Numbers[0], work = ref block.Work[0], free = ref freeAt[0];
        T zero = T.Create(0), one = T.Create(1), stretch = T.Create(Instant.Stretch), slack = T.Create(instant.Slack), number = T.Create(first);
        int end = count * Lanes, entries = block.Count;
        for (int row = 0; row < entries; row += Lanes, number += one)
        {
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T arrival = T.Load(in arrivals, row + lane), service = T.Load(in services, row + lane), soonest = T.Load(in free, lane);
                T start = T.Select(T.Greater(soonest, T.MultiplyAdd(arrival, stretch, slack)), soonest, arrival), wait = start - arrival;
                wait.Store(ref waits, row + lane);
                (wait + service).Store(ref sojourns, row + lane);
                number.Store(ref numbers, row + lane);
                if (findsWork)
                {
                    T found = wait;
                    for (int at = Lanes + lane; at < end; at += Lanes)
                    {
                        found += T.Max(T.Load(in free, at) - arrival, zero);
                    }

                    found.Store(ref work, row + lane);
                }

                // The departure sinks through the sorted times, each of which moves up a place until it is passed.
                T departure = start + service;
                int place = lane;
                for (; place + Lanes < end; place += Lanes)
                {
                    T next = T.Load(in free, place + Lanes);
                    T.Min(departure, next).Store(ref free, place);
                    departure = T.Max(departure, next);
                }

                if (end > 0)
                {
                    departure.Store(ref free, place);
                }
            }
        }
    }
}
