using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QueueSim.Simulation.Calendar;

/// <summary>
/// Finds the earliest of some times, each in a seat of its own. Every node holds the winner of its two children, so a
/// change replays one path to the top. Unlike a heap's, that path is known beforehand and always as long, which leaves
/// no branch to guess wrong.
/// </summary>
internal struct Tournament()
{
    private static Vector128<double> Empty => Vector128.Create(double.PositiveInfinity, 0);

    // Node 1 is the top, and seat s is node Seats + s. A node holds a time, and the bits of a handle.
    private Vector128<double>[] nodes = [Empty, Empty];

    public int Seats { get; private set; } = 1;

    // The top is kept here too: a field is read back sooner than an element whose index had to be worked out. A lone
    // seat is kept only here.
    public double FirstTime { get; private set; } = double.PositiveInfinity;

    public int FirstHandle { get; private set; }

    public readonly double TimeAt(int seat) => Seats == 1 ? FirstTime : nodes[Seats + seat].ToScalar();

    public readonly int HandleAt(int seat) =>
        Seats == 1 ? FirstHandle : (int)nodes[Seats + seat].AsInt64().GetElement(1);

    /// <summary>The earliest time in any other seat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double FirstTimeApartFrom(int seat)
    {
        var (tree, first) = (nodes, double.PositiveInfinity);
        for (int node = Seats + seat; node > 1; node >>= 1)
        {
            first = double.MinNative(first, tree.At(node ^ 1).ToScalar());
        }

        return first;
    }

    /// <summary>Puts a time in a seat; an infinite one empties it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Put(int seat, double time, int handle)
    {
        if (Seats == 1)
        {
            (FirstTime, FirstHandle) = (time, handle);
            return;
        }

        var (tree, best, node) = (nodes, Vector128.Create(time), Seats + seat);
        var winner = tree.At(node) = Node(best, handle);
        do
        {
            var rival = tree.At(node ^ 1);
            var rivalTime = Vector128.Create(rival.ToScalar());
            winner = Vector128.ConditionalSelect(Vector128.LessThan(rivalTime, best), rival, winner);
            best = Vector128.MinNative(best, rivalTime);
            tree.At(node >>= 1) = winner;
        } while (node > 1);
        (FirstTime, FirstHandle) = (best.ToScalar(), (int)winner.AsInt64().GetElement(1));
    }

    public void Clear()
    {
        Array.Fill(nodes, Empty);
        FirstTime = double.PositiveInfinity;
    }

    /// <summary>Doubles the seats: the old tree becomes the left half of the new.</summary>
    public void Grow()
    {
        nodes[1] = Node(Vector128.Create(FirstTime), FirstHandle);
        var larger = new Vector128<double>[4 * Seats];
        Array.Fill(larger, Empty);
        for (int level = 1; level <= Seats; level *= 2)
        {
            Array.Copy(nodes, level, larger, 2 * level, level);
        }

        larger[1] = nodes[1];
        (nodes, Seats) = (larger, 2 * Seats);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Node(Vector128<double> time, int handle) =>
        time.AsInt64().WithElement(1, handle).AsDouble();
}
