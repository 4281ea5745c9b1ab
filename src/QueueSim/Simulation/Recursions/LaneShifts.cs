using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// The times at which the servers of eight paths come free, as shifts change their number. A service may start once
/// fewer are busy than are on duty, so those who go off duty are the ones who come free soonest. Services start in
/// order, and each path's shift is that of its next start, which may lie ahead of its arrivals.
/// </summary>
/// <param name="servers">The shifts.</param>
/// <param name="instant">The model's rounding.</param>
/// <param name="paths">The paths, which are told of servers who overstay.</param>
/// <param name="horizon">The model's horizon.</param>
internal sealed class LaneShifts(Servers servers, Instant instant, PathGroup paths, Horizon horizon)
{
    private const int Lanes = Observer.Lanes;

    // The times after which no arrival matters, and no start.
    private readonly double lastArrival = horizon is UntilClose { AtClose: CloseRule.Continue }
            ? double.PositiveInfinity
            : horizon.Close,
        lastStart = horizon is UntilClose { AtClose: CloseRule.Stop } ? horizon.Close : double.PositiveInfinity;

    private readonly int most = servers.Most;
    private readonly long[] shifts = new long[Lanes];
    private readonly int[] onDuty = new int[Lanes];
    private readonly AlignedArray<double> freeAt = new(servers.Most * Lanes);

    // One path's times in order: those off duty, then those on duty.
    private readonly double[] all = new double[servers.Most * Lanes];

    /// <summary>The times of those on duty, soonest first and interleaved, and then infinities.</summary>
    public Span<double> FreeAt => freeAt.Span;

    /// <summary>How much of <see cref="FreeAt"/> any path uses.</summary>
    public int Length { get; private set; }

    /// <summary>For each path, the time past which a start falls in a later shift.</summary>
    public double[] Ends { get; } = new double[Lanes];

    public void Begin()
    {
        Array.Clear(shifts);
        Array.Clear(all);
        Array.Fill(onDuty, servers.Counts[0]);
        Array.Fill(Ends, instant.Start(servers.StartOf(1)));
        FreeAt.Fill(double.PositiveInfinity);
        FreeAt[..(servers.Counts[0] * Lanes)].Clear();
        Length = Math.Max(servers.Counts[0], 1) * Lanes;
        for (int lane = 0; lane < Lanes; lane++)
        {
            paths[lane].Overstays.Clear();
        }
    }

    /// <summary>Takes a path to the shift in which one who comes at a time would start.</summary>
    public void MoveTo(int lane, double arrival)
    {
        arrival = Math.Min(arrival, lastArrival);
        while (double.IsFinite(arrival) && Math.Max(FreeAt[lane], arrival) > Ends[lane] && Ends[lane] < lastStart)
        {
            paths.Cancellation.ThrowIfCancellationRequested();
            Change(lane);
        }
    }

    private void Change(int lane)
    {
        long shift = ++shifts[lane];
        var (from, to) = (servers.StartOf(shift), servers.StartOf(shift + 1));
        var (before, count) = (onDuty[lane], servers.CountOf(shift));
        var own = all.AsSpan(lane * most, most);
        for (int server = 0; server < before; server++)
        {
            own[most - before + server] = FreeAt[server * Lanes + lane];
        }

        for (int server = 0; server < Math.Max(before, count); server++)
        {
            FreeAt[server * Lanes + lane] =
                server < count ? Math.Max(own[most - count + server], from) : double.PositiveInfinity;
        }

        for (int server = most - count - 1; server >= 0 && own[server] > from && from < paths.Counted.To; server--)
        {
            paths[lane].Overstays.Add((from, Math.Min(own[server], to)));
        }

        (onDuty[lane], Ends[lane], Length) = (count, instant.Start(to), Lanes);
        foreach (int each in onDuty)
        {
            Length = Math.Max(Length, each * Lanes);
        }
    }
}
