using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace QueueSim.Numerics.Vectors;

/// <summary>The runtime's own vector width: AVX2 on x64, NEON on Arm.</summary>
internal readonly struct PortableLanes(Vector<double> values) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector<double> values = values;

    public static int Count => Vector<double>.Count;

    private Vector<ulong> Bits => Vector.AsVectorUInt64(values);

    [MethodImpl(Inline)]
    public static PortableLanes Create(double value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes FromBits(ulong bits) => Of(Vector.Create(bits));

    [MethodImpl(Inline)]
    public static PortableLanes Load(ref readonly double source, int offset) =>
        new(Vector.LoadUnsafe(in source, (nuint)(uint)offset));

    [MethodImpl(Inline)]
    public static (PortableLanes First, PortableLanes Second, PortableLanes Third, PortableLanes Fourth) LoadRows(
        ref readonly double source,
        ref readonly ulong offsets
    )
    {
        if (!Avx.IsSupported || Count != 4)
        {
            return (
                Column(in source, in offsets, 0),
                Column(in source, in offsets, 1),
                Column(in source, in offsets, 2),
                Column(in source, in offsets, 3)
            );
        }

        Vector256<double> a = TwoPairs(in source, in offsets, 0, 0),
            b = TwoPairs(in source, in offsets, 1, 0);
        Vector256<double> c = TwoPairs(in source, in offsets, 0, 2),
            d = TwoPairs(in source, in offsets, 1, 2);
        return (
            new(Avx.UnpackLow(a, b).AsVector()),
            new(Avx.UnpackHigh(a, b).AsVector()),
            new(Avx.UnpackLow(c, d).AsVector()),
            new(Avx.UnpackHigh(c, d).AsVector())
        );
    }

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.values + b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.values - b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.values * b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.values / b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator &(PortableLanes a, PortableLanes b) => new(a.values & b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator |(PortableLanes a, PortableLanes b) => new(a.values | b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator ^(PortableLanes a, PortableLanes b) => new(a.values ^ b.values);

    [MethodImpl(Inline)]
    public static PortableLanes operator <<(PortableLanes a, int count) => Of(a.Bits << count);

    [MethodImpl(Inline)]
    public static PortableLanes operator >>>(PortableLanes a, int count) => Of(a.Bits >>> count);

    [MethodImpl(Inline)]
    public static PortableLanes AddBits(PortableLanes a, PortableLanes b) => Of(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyBits(PortableLanes a, PortableLanes b)
    {
        if (Avx512DQ.IsSupported || !Avx2.IsSupported || Count != 4)
        {
            return Of(a.Bits * b.Bits);
        }

        // AVX2 multiplies only halves. With b fixed through a loop, this takes fewer steps than the runtime's own way.
        Vector256<ulong> x = a.Bits.AsVector256(),
            y = b.Bits.AsVector256();
        var byLowHalf =
            Avx2.Multiply(x.AsUInt32(), y.AsUInt32()) + Avx2.MultiplyLow(x.AsUInt32(), (y << 32).AsUInt32()).AsUInt64();
        return Of((byLowHalf + (Avx2.Multiply(x.AsUInt32(), (y >>> 32).AsUInt32()) << 32)).AsVector());
    }

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.FusedMultiplyAdd(a.values, b.values, c.values));

    [MethodImpl(Inline)]
    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a.values, b.values));

    [MethodImpl(Inline)]
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.values, b.values));

    [MethodImpl(Inline)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.values));

    [MethodImpl(Inline)]
    public static PortableLanes Greater(PortableLanes a, PortableLanes b) =>
        new(Vector.GreaterThan<double>(a.values, b.values));

    [MethodImpl(Inline)]
    public static PortableLanes Same(PortableLanes a, PortableLanes b) =>
        new(Vector.Equals<double>(a.values, b.values));

    [MethodImpl(Inline)]
    public static PortableLanes Select(PortableLanes mask, PortableLanes yes, PortableLanes no) =>
        new(
            Avx.IsSupported && Count == 4
                ? Avx.BlendVariable(no.values.AsVector256(), yes.values.AsVector256(), mask.values.AsVector256())
                    .AsVector()
                : Vector.ConditionalSelect(mask.values, yes.values, no.values)
        );

    [MethodImpl(Inline)]
    public static bool Any(PortableLanes mask) => mask.Bits != Vector<ulong>.Zero;

    [MethodImpl(Inline)]
    public void Store(ref double destination, int offset) => values.StoreUnsafe(ref destination, (nuint)(uint)offset);

    [MethodImpl(Inline)]
    private static Vector256<double> TwoPairs(
        ref readonly double source,
        ref readonly ulong offsets,
        int lane,
        nuint column
    ) =>
        Vector256.Create(
            Vector128.LoadUnsafe(in source, (nuint)Unsafe.Add(ref Unsafe.AsRef(in offsets), lane) + column),
            Vector128.LoadUnsafe(in source, (nuint)Unsafe.Add(ref Unsafe.AsRef(in offsets), lane + 2) + column)
        );

    [MethodImpl(Inline)]
    private static PortableLanes Column(ref readonly double source, ref readonly ulong offsets, nuint column)
    {
        var values = Vector<double>.Zero;
        for (int lane = 0; lane < Count; lane++)
        {
            values = values.WithElement(
                lane,
                Unsafe.Add(ref Unsafe.AsRef(in source), (nuint)Unsafe.Add(ref Unsafe.AsRef(in offsets), lane) + column)
            );
        }

        return new(values);
    }

    [MethodImpl(Inline)]
    private static PortableLanes Of(Vector<ulong> bits) => new(Vector.AsVectorDouble(bits));
}
