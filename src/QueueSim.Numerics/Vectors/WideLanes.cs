using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace QueueSim.Numerics.Vectors;

/// <summary>512-bit vectors, which the runtime's own vector type does not use unless asked.</summary>
internal readonly struct WideLanes(Vector512<double> values) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> values = values;

    public static bool IsFast => Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<double>.Count;

    private Vector512<ulong> Bits => values.AsUInt64();

    [MethodImpl(Inline)]
    public static WideLanes Create(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes FromBits(ulong bits) => Of(Vector512.Create(bits));

    [MethodImpl(Inline)]
    public static WideLanes Load(ref readonly double source, int offset) => new(Vector512.LoadUnsafe(in source, (nuint)(uint)offset));

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.values + b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.values - b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.values * b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.values / b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.values & b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.values | b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.values ^ b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator <<(WideLanes a, int count) => Of(a.Bits << count);

    [MethodImpl(Inline)]
    public static WideLanes operator >>>(WideLanes a, int count) => Of(a.Bits >>> count);

    [MethodImpl(Inline)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) => Of(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyBits(WideLanes a, WideLanes b) => Of(a.Bits * b.Bits);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) => new(Vector512.FusedMultiplyAdd(a.values, b.values, c.values));

    [MethodImpl(Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.values));

    [MethodImpl(Inline)]
    public static WideLanes Greater(WideLanes a, WideLanes b) => new(Vector512.GreaterThan(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Same(WideLanes a, WideLanes b) => new(Vector512.Equals(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes yes, WideLanes no) => new(Vector512.ConditionalSelect(mask.values, yes.values, no.values));

    [MethodImpl(Inline)]
    public static bool Any(WideLanes mask) => mask.Bits != Vector512<ulong>.Zero;

    [MethodImpl(Inline)]
    public void Store(ref double destination, int offset) => values.StoreUnsafe(ref destination, (nuint)(uint)offset);

    [MethodImpl(Inline)]
    private static WideLanes Of(Vector512<ulong> bits) => new(bits.AsDouble());
}
