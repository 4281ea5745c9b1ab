namespace QueueSim.Numerics.Vectors;

/// <summary>
/// A vector of doubles. A kernel is written once, generic in its lanes, and is called with
/// <see cref="WideLanes"/> where <see cref="WideLanes.IsFast"/> and with <see cref="PortableLanes"/> elsewhere.
/// </summary>
internal interface ILanes<T>
    where T : struct, ILanes<T>
{
    /// <summary>2, 4 or 8.</summary>
    static abstract int Count { get; }

    static abstract T Create(double value);

    static abstract T FromBits(ulong bits);

    /// <summary>Reads without a bounds check.</summary>
    static abstract T Load(ref readonly double source, int offset);

    /// <summary>
    /// Reads four doubles in a row for each lane, from that lane's offset, without a bounds check. It is several times
    /// faster than four gathers.
    /// </summary>
    static abstract (T First, T Second, T Third, T Fourth) LoadRows(
        ref readonly double source,
        ref readonly ulong offsets
    );

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator &(T a, T b);

    static abstract T operator |(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T operator <<(T a, int count);

    static abstract T operator >>>(T a, int count);

    /// <summary>Adds the lanes as 64-bit integers.</summary>
    static abstract T AddBits(T a, T b);

    /// <summary>Multiplies the lanes as 64-bit integers.</summary>
    static abstract T MultiplyBits(T a, T b);

    /// <summary>a * b + c with one rounding, so every processor gives the same bits.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>Not for NaN, where processors differ.</summary>
    static abstract T Min(T a, T b);

    /// <summary>Not for NaN, where processors differ.</summary>
    static abstract T Max(T a, T b);

    static abstract T Sqrt(T a);

    /// <summary>A mask: all ones where a &gt; b.</summary>
    static abstract T Greater(T a, T b);

    /// <summary>A mask: all ones where a = b.</summary>
    static abstract T Same(T a, T b);

    /// <summary>Each lane of the mask must be all ones or all zeros.</summary>
    static abstract T Select(T mask, T yes, T no);

    static abstract bool Any(T mask);

    /// <summary>Writes without a bounds check.</summary>
    void Store(ref double destination, int offset);
}
