using System.Runtime.CompilerServices;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// Rows of states and surprises, and the sums of every weight times every surprise. A surprise has mean zero whatever
/// came before it, and a weight reads only what came before, so each sum has mean zero.
/// </summary>
/// <param name="inputs">How many numbers describe the state.</param>
/// <param name="weights">The functions of them.</param>
/// <param name="surprises">How many surprises a row has.</param>
/// <param name="cap">Inputs are cut off here, to keep the variances finite under heavy tails.</param>
internal sealed class SurpriseTable(int inputs, Weight[] weights, int surprises, double cap)
{
    public const int Capacity = VisitBlock.MostEntries;
    private const int Lanes = Observer.Lanes;

    // Columns lie a little more than a power of two apart, or they would compete for the same lines of the cache.
    private const int Stride = Capacity + Lanes;

    private readonly double[] surpriseColumns = new double[Math.Max(surprises, 1) * Stride];
    private readonly double[] weighted = new double[Capacity];

    /// <summary>A column for each number of the state. A recorder may put in columns that it already has.</summary>
    public double[][] Inputs { get; } = [.. Enumerable.Range(0, inputs).Select(_ => new double[Capacity])];

    /// <summary>The share of a finite horizon that is still to come.</summary>
    public double[] Remaining { get; } = new double[Capacity];

    /// <summary>The surprises that count only where the weight does not read the state.</summary>
    public bool[] Lopsided { get; } = new bool[surprises];

    public int Rows { get; set; }

    public int Columns => weights.Length * surprises;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Surprise(int surprise, int row) => ref surpriseColumns[surprise * Stride + row];

    /// <summary>Adds the rows to an observer's sums, weight by weight, and empties the table.</summary>
    public void Flush(Span<double> sums)
    {
        for (; Rows % Lanes != 0; Rows++)
        {
            for (int surprise = 0; surprise < surprises; surprise++)
            {
                Surprise(surprise, Rows) = 0;
            }
        }

        for (int index = 0; Rows > 0 && surprises > 0 && index < weights.Length; index++)
        {
            var own = sums.Slice(index * surprises * Lanes, surprises * Lanes);
            if (WideLanes.IsFast)
            {
                Weigh<WideLanes>(weights[index]);
                Multiply<WideLanes>(own);
            }
            else
            {
                Weigh<PortableLanes>(weights[index]);
                Multiply<PortableLanes>(own);
            }

            for (int surprise = 0; surprise < surprises && weights[index].Shape != Shape.One; surprise++)
            {
                if (Lopsided[surprise])
                {
                    own.Slice(surprise * Lanes, Lanes).Clear();
                }
            }
        }

        Rows = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Weigh<T>(Weight weight)
        where T : struct, ILanes<T>
    {
        ref double input = ref Inputs[weight.Input][0],
            remaining = ref Remaining[0],
            output = ref weighted[0];
        T knot = T.Create(weight.Knot),
            inverseKnot = T.Create(1 / weight.Knot),
            most = T.Create(cap);
        var (shape, fade) = (weight.Shape, weight.Fade);
        for (int i = 0, rows = Rows; i < rows; i += T.Count)
        {
            T value = Weight.Apply(shape, T.Min(T.Load(in input, i), most), knot, inverseKnot);
            if (fade != Fade.None)
            {
                T left = T.Load(in remaining, i),
                    past = (T.Create(1) - left) * (T.Create(1) - left);
                value *= fade == Fade.Remaining ? left : past * past;
            }

            value.Store(ref output, i);
        }
    }

    /// <summary>Three surprises at a time, in two sets of sums, so that six additions are under way at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Multiply<T>(Span<double> sums)
        where T : struct, ILanes<T>
    {
        ref double weight = ref weighted[0];
        for (int first = 0, rows = Rows; first < surprises; first += 3)
        {
            int second = Math.Min(first + 1, surprises - 1),
                third = Math.Min(first + 2, surprises - 1);
            ref double a = ref Surprise(first, 0),
                b = ref Surprise(second, 0),
                c = ref Surprise(third, 0);
            for (int lane = 0; lane < Lanes; lane += 2 * T.Count)
            {
                // The widest vectors fill a row by themselves, so their second set only repeats the first.
                int apart = T.Count % Lanes;
                T a0 = T.Load(in sums[first * Lanes], lane),
                    b0 = T.Load(in sums[second * Lanes], lane),
                    c0 = T.Load(in sums[third * Lanes], lane);
                T a1 = T.Load(in sums[first * Lanes], lane + apart),
                    b1 = T.Load(in sums[second * Lanes], lane + apart),
                    c1 = T.Load(in sums[third * Lanes], lane + apart);
                for (int i = lane; i < rows; i += Lanes)
                {
                    T near = T.Load(in weight, i),
                        far = T.Load(in weight, i + apart);
                    (a0, a1) = (
                        T.MultiplyAdd(near, T.Load(in a, i), a0),
                        T.MultiplyAdd(far, T.Load(in a, i + apart), a1)
                    );
                    (b0, b1) = (
                        T.MultiplyAdd(near, T.Load(in b, i), b0),
                        T.MultiplyAdd(far, T.Load(in b, i + apart), b1)
                    );
                    (c0, c1) = (
                        T.MultiplyAdd(near, T.Load(in c, i), c0),
                        T.MultiplyAdd(far, T.Load(in c, i + apart), c1)
                    );
                }

                a0.Store(ref sums[first * Lanes], lane);
                a1.Store(ref sums[first * Lanes], lane + apart);
                b0.Store(ref sums[second * Lanes], lane);
                b1.Store(ref sums[second * Lanes], lane + apart);
                c0.Store(ref sums[third * Lanes], lane);
                c1.Store(ref sums[third * Lanes], lane + apart);
            }
        }
    }
}
