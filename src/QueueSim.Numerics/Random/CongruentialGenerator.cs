namespace QueueSim.Numerics.Random;

/// <summary>
/// The generator X(n + 1) = (a X(n) + c) mod m, for teaching. Its tuples lie on few planes and its period is at most
/// m, so use a <see cref="RandomStream"/> for real work. Not for several threads at once.
/// </summary>
public sealed class CongruentialGenerator : IUniformSource
{
    private readonly long multiplier,
        increment,
        modulus;

    /// <summary>The generator with a, c, m and X(0).</summary>
    public CongruentialGenerator(long multiplier, long increment, long modulus, long seed)
    {
        Require.Check(modulus >= 2, modulus, nameof(modulus), "at least 2");
        long Residue(long value, string name)
        {
            Require.Check(value >= 0 && value < modulus, value, name, "0 or more, and less than the modulus");
            return value;
        }

        (this.multiplier, this.increment, this.modulus) = (
            Residue(multiplier, nameof(multiplier)),
            Residue(increment, nameof(increment)),
            modulus
        );
        State = Residue(seed, nameof(seed));
    }

    /// <summary>The last X, which at first is the seed.</summary>
    public long State { get; private set; }

    /// <summary>The next X over m. An X of 0 counts as one half, since a uniform is never 0.</summary>
    public double NextUniform()
    {
        State = (long)(((Int128)multiplier * State + increment) % modulus);
        return OpenInterval.Clamp(Math.Max(State, 0.5) / modulus);
    }
}
