using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Processes;

/// <summary>A rate that varies with time, from time 0 on. Immutable.</summary>
public abstract class RateFunction
{
    /// <summary>The time after which the function repeats, if it does.</summary>
    public abstract double? Period { get; }

    /// <summary>The long-run average: over one period, or else the last value, which holds on.</summary>
    public abstract double LongRunRate { get; }

    /// <summary>The time from which the rate stays the same: 0 for a constant, infinity if it keeps changing.</summary>
    public abstract double SettlesAt { get; }

    /// <summary>The greatest rate at any time.</summary>
    public abstract double Peak { get; }

    /// <summary>The rate at a time.</summary>
    public abstract double At(double time);

    /// <summary>The integral of the rate from 0 to a time.</summary>
    public abstract double Integral(double time);

    /// <summary>The time at which the integral reaches an amount, or infinity if it never does.</summary>
    public abstract double InverseIntegral(double amount);

    /// <summary>A bound on the rate that holds from a time until a strictly later one, for thinning.</summary>
    public abstract (double Bound, double Until) BoundFrom(double time);

    /// <summary>The times in (from, to] at which the rate jumps or bends.</summary>
    internal virtual IEnumerable<double> Breaks(double from, double to) => [];

    /// <summary>
    /// The next event of a Poisson process after a time, by thinning; infinity if there is none before the end.
    /// </summary>
    internal double NextByThinning(double time, double end, IUniformSource source)
    {
        var candidates = new Thinning(this, time, end);
        while (candidates.TryMove(ClassicMethods.Exponential(source)) && !candidates.Keeps(source.NextUniform())) { }

        return candidates.Time;
    }

    /// <summary>Turns rising amounts into the times at which the integral reaches them, in place.</summary>
    internal virtual void InverseIntegrals(Span<double> amounts)
    {
        foreach (ref double amount in amounts)
        {
            amount = InverseIntegral(amount);
        }
    }
}
