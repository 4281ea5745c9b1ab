using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// Says which customers of a block count, and when eight paths are over. The recursion itself runs on regardless, since
/// later customers change nothing.
/// </summary>
/// <param name="instant">The model's rounding.</param>
/// <param name="atClose">What happens at the close.</param>
/// <param name="hasOutcomes">
/// Whether the recursion writes outcomes and delays, as it need not if all are served.
/// </param>
internal sealed class LaneHorizon(Instant instant, CloseRule atClose, bool hasOutcomes)
{
    private const int Lanes = Observer.Lanes;

    private readonly bool[] hasEmptied = new bool[Lanes];
    private double from,
        close;

    public double[] LastDeparture { get; } = new double[Lanes];

    public double[] Arrived { get; } = new double[Lanes];

    public void Begin(double countFrom, double closeAt)
    {
        (from, close) = (countFrom, closeAt);
        Array.Clear(hasEmptied);
        Array.Clear(LastDeparture);
        Array.Clear(Arrived);
    }

    public bool IsOver(double[] nextArrivals)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            if (
                nextArrivals[lane] < instant.Start(close)
                || (atClose == CloseRule.Continue && JoinsAfterClose(lane, nextArrivals[lane]))
            )
            {
                return false;
            }
        }

        return true;
    }

    public void Apply(VisitBlock block)
    {
        if (atClose == CloseRule.Continue)
        {
            FollowUntilEmpty(block);
        }

        if (WideLanes.IsFast)
        {
            Mark<WideLanes>(block);
        }
        else
        {
            Mark<PortableLanes>(block);
        }
    }

    private bool JoinsAfterClose(int lane, double arrival) =>
        !(hasEmptied[lane] |= LastDeparture[lane] <= instant.End(arrival));

    private void FollowUntilEmpty(VisitBlock block)
    {
        double lastToCount = instant.Start(close);
        for (int i = 0; i < block.Count; i++)
        {
            int lane = i % Lanes;
            double arrival = block.Arrivals[i];
            if (arrival < lastToCount || JoinsAfterClose(lane, arrival))
            {
                LastDeparture[lane] = Math.Max(LastDeparture[lane], arrival + block.Sojourns[i]);
                Arrived[lane] += arrival < lastToCount ? 0 : 1;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Mark<T>(VisitBlock block)
        where T : struct, ILanes<T>
    {
        ref double arrivals = ref block.Arrivals[0],
            waits = ref block.Waits[0],
            sojourns = ref block.Sojourns[0],
            outcomes = ref block.Outcomes[0];
        T opens = T.Create(from > 0 ? instant.Start(from) : -1),
            closes = T.Create(instant.Start(close)),
            closed = T.Create(instant.End(close)),
            one = T.Create(1);
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T last = T.Load(in LastDeparture[0], lane),
                arrived = T.Load(in Arrived[0], lane);
            for (int i = lane; i < block.Count; i += Lanes)
            {
                T arrival = T.Load(in arrivals, i),
                    inTime = T.Greater(closes, arrival),
                    counts = inTime & T.Greater(arrival, opens);

                // Those who do not count get zeros, since an arrival that never comes leaves infinities.
                arrival &= counts;
                T wait = T.Load(in waits, i) & counts,
                    sojourn = T.Load(in sojourns, i) & counts,
                    outcome = hasOutcomes ? T.Load(in outcomes, i) : T.Create((int)Outcome.Served);
                if (atClose == CloseRule.Stop)
                {
                    T isInside = T.Greater(arrival + sojourn, closed),
                        delay = hasOutcomes ? T.Load(in block.Delays[0], i) : wait;
                    T.Select(T.Greater(arrival + wait, closed), T.Create(double.PositiveInfinity), delay)
                        .Store(ref block.Delays[0], i);
                    outcome = T.Select(isInside, T.Create((int)Outcome.SentAway), outcome);
                    sojourn = T.Select(isInside, T.Create(close) - arrival, sojourn);
                    wait = T.Min(wait, sojourn);
                }

                arrival.Store(ref arrivals, i);
                (T.Load(in block.Work[0], i) & counts).Store(ref block.Work[0], i);
                wait.Store(ref waits, i);
                sojourn.Store(ref sojourns, i);
                (outcome & counts).Store(ref outcomes, i);
                last = T.Max(last, arrival + sojourn);
                arrived += one & inTime;
            }

            last.Store(ref LastDeparture[0], lane);
            arrived.Store(ref Arrived[0], lane);
        }
    }
}
