using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Tailoring;

/// <summary>
/// Turns a set of parts into an <see cref="IParts"/> type. C# has no constants as type arguments, so nested types spell
/// the set in binary.
/// </summary>
internal static class PartsType
{
    private interface INumber
    {
        static abstract int Value { get; }
    }

    public static Type Of(Parts parts)
    {
        var type = typeof(Only<>).MakeGenericType(Spell((int)parts));

        // The compiler takes a read-only field for a constant only once it is set.
        RuntimeHelpers.RunClassConstructor(typeof(May<>).MakeGenericType(type).TypeHandle);
        return type;
    }

    public static Parts When(this Parts parts, bool isUsed) => isUsed ? parts : Parts.None;

    private static Type Spell(int number) =>
        number == 0
            ? typeof(Zero)
            : (number % 2 == 0 ? typeof(Even<>) : typeof(Odd<>)).MakeGenericType(Spell(number / 2));

    private readonly struct Only<TSet> : IParts
        where TSet : struct, INumber
    {
        public static bool MayUse(Parts parts) => ((Parts)TSet.Value & parts) != 0;
    }

    private readonly struct Zero : INumber
    {
        public static int Value => 0;
    }

    private readonly struct Even<THalf> : INumber
        where THalf : struct, INumber
    {
        public static int Value => 2 * THalf.Value;
    }

    private readonly struct Odd<THalf> : INumber
        where THalf : struct, INumber
    {
        public static int Value => 2 * THalf.Value + 1;
    }
}
