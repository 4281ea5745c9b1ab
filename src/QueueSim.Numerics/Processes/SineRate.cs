namespace QueueSim.Numerics.Processes;

/// <summary>The rate mean + amplitude · sin(2πt / period).</summary>
public sealed class SineRate(double mean, double amplitude, double period) : RateFunction
{
    private readonly double length = Require.Positive(period, nameof(period));

    /// <summary>The average rate.</summary>
    public double Mean { get; } = Require.NotNegative(mean, nameof(mean));

    /// <summary>How far the rate swings to either side of the mean.</summary>
    public double Amplitude { get; } =
        Require.Check(
            Math.Abs(amplitude) <= mean,
            amplitude,
            nameof(amplitude),
            "no larger than the mean (a rate cannot be negative)"
        );

    /// <inheritdoc/>
    public override double? Period => length;

    /// <inheritdoc/>
    public override double LongRunRate => Mean;

    /// <inheritdoc/>
    public override double SettlesAt => Amplitude == 0 ? 0 : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Peak => Mean + Math.Abs(Amplitude);

    /// <inheritdoc/>
    public override double At(double time) => Mean + Amplitude * Math.Sin(Math.Tau * time / length);

    /// <inheritdoc/>
    public override double Integral(double time)
    {
        double sine = double.IsFinite(time) ? Math.Sin(Math.PI * time / length) : 0;
        return Mean == 0 ? 0 : Mean * time + Amplitude * length / Math.PI * sine * sine;
    }

    /// <inheritdoc/>
    public override double InverseIntegral(double amount) => Solve(amount, guess: double.NaN).Time;

    /// <inheritdoc/>
    public override (double Bound, double Until) BoundFrom(double time) => (Peak, double.PositiveInfinity);

    // Nothing bends at the half periods, but numerical methods must not step over whole waves.
    internal override IEnumerable<double> Breaks(double from, double to)
    {
        for (double half = Math.Floor(2 * from / length) + 1; half * length / 2 <= to && half + 1 > half; half++)
        {
            yield return half * length / 2;
        }
    }

    // Each time is nearly the last plus the step over the rate there, and from such a guess one round is enough.
    internal override void InverseIntegrals(Span<double> amounts)
    {
        double last = 0,
            time = 0,
            rate = double.NaN;
        foreach (ref double amount in amounts)
        {
            (time, rate) = Solve(amount, time + (amount - last) / rate);
            (last, amount) = (amount, time);
        }
    }

    private (double Time, double Rate) Solve(double amount, double guess)
    {
        if (amount <= 0 || !double.IsFinite(amount / Mean))
        {
            return (amount <= 0 ? 0 : double.PositiveInfinity, double.NaN);
        }

        // Halley's method, inside a bracket since the rate may touch zero.
        double time = amount / Mean,
            reach = Amplitude * length / (Math.PI * Mean),
            frequency = Math.Tau / length;
        double low = Math.Max(0, time - Math.Max(0, reach)),
            high = time - Math.Min(0, reach);
        time = guess > low && guess < high ? guess : time;
        for (int step = 0; step < 100; step++)
        {
            var (sine, cosine) = Math.SinCos(frequency * time / 2);
            double excess = Mean * (time + reach * sine * sine) - amount,
                rate = Mean + 2 * Amplitude * sine * cosine;
            (low, high) = excess > 0 ? (low, time) : (time, high);
            double move = excess / (rate - excess * Amplitude * frequency * (1 - 2 * sine * sine) / (2 * rate));
            if (excess == 0 || Math.Abs(excess) < 1e-6 * rate * rate / Mean * Math.Min(time, length))
            {
                return (excess == 0 ? time : time - move, rate);
            }

            time = time - move > low && time - move < high ? time - move : (low + high) / 2;
        }

        return (time, double.NaN);
    }
}
