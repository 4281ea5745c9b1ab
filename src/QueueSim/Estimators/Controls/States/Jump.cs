using System.Runtime.CompilerServices;

namespace QueueSim.Estimators.Controls.States;

/// <summary>What an event would do to the few numbers of the state that it touches.</summary>
internal sealed class Jump(int length)
{
    private readonly int[] indices = new int[length];
    private readonly bool[] isTouched = new bool[length];
    private int count;

    /// <summary>By index in the state; zero where it is untouched.</summary>
    public double[] Sizes { get; } = new double[length];

    public ReadOnlySpan<int> Touched => indices.AsSpan(0, count);

    public bool Touches(int index) => isTouched[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Term[] terms, double amount)
    {
        foreach (var (index, factor) in terms)
        {
            Add(index, factor * amount);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, double size)
    {
        if (!isTouched[index])
        {
            (isTouched[index], indices[count++]) = (true, index);
        }

        Sizes[index] += size;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int index in Touched)
        {
            (Sizes[index], isTouched[index]) = (0, false);
        }

        count = 0;
    }
}
