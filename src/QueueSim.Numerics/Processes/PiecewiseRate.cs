using System.Numerics;
using System.Runtime.CompilerServices;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Processes;

/// <summary>A rate made of straight pieces. Steps are the pieces with no slope.</summary>
public abstract class PiecewiseRate : RateFunction
{
    private readonly double[] starts,
        ends,
        firstRates,
        lastRates,
        integrals;
    private readonly double perPeriod;

    private protected PiecewiseRate(
        IReadOnlyList<double> times,
        IReadOnlyList<double> values,
        double? period,
        bool sloping
    )
    {
        Check(times, values, period);
        (Times, Values, Period) = ([.. times], [.. values], period);
        List<double> knots = [.. times],
            rates = [.. values];

        // The rate at the end of a period, which is where the line from the last point to the next period's first
        // passes it.
        double gap = (period ?? 0) - times[^1] + times[0];
        double atWrap =
            period is { } length && sloping && gap > 0
                ? values[^1] + (values[0] - values[^1]) * (length - times[^1]) / gap
                : values[^1];
        if (knots[0] > 0)
        {
            knots.Insert(0, 0);
            rates.Insert(
                0,
                period is not null ? atWrap
                    : sloping ? values[0]
                    : 0
            );
        }

        int count = knots[^1] == period ? knots.Count - 1 : knots.Count;
        knots.Add(period ?? double.PositiveInfinity);
        rates.Add(atWrap);
        (starts, ends, firstRates) = ([.. knots[..count]], [.. knots[1..(count + 1)]], [.. rates[..count]]);
        lastRates = sloping ? [.. rates[1..(count + 1)]] : firstRates;
        integrals = new double[count];
        for (int i = 1; i < count; i++)
        {
            integrals[i] = Area(i - 1, starts[i]);
        }

        perPeriod = period is null ? double.PositiveInfinity : Area(count - 1, period.Value);
        LongRunRate = perPeriod / period ?? values[^1];
        Peak = Math.Max(firstRates.Max(), lastRates.Max());
        int settled = count;
        while (settled > 0 && firstRates[settled - 1] == lastRates[^1] && lastRates[settled - 1] == lastRates[^1])
        {
            settled--;
        }

        SettlesAt =
            settled == 0 ? 0
            : period is null ? starts[settled]
            : double.PositiveInfinity;
    }

    /// <summary>The times, as they were given.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The rate at each of the <see cref="Times"/>.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <inheritdoc/>
    public sealed override double? Period { get; }

    /// <inheritdoc/>
    public sealed override double LongRunRate { get; }

    /// <inheritdoc/>
    public sealed override double SettlesAt { get; }

    /// <inheritdoc/>
    public sealed override double Peak { get; }

    /// <inheritdoc/>
    public sealed override double At(double time)
    {
        var (_, piece, within) = Locate(time);
        return RateAt(piece, within);
    }

    /// <inheritdoc/>
    public sealed override double Integral(double time)
    {
        if (double.IsPositiveInfinity(time))
        {
            return LongRunRate > 0 ? time : integrals[^1];
        }

        var (periods, piece, within) = Locate(time);
        return (periods > 0 ? periods * perPeriod : 0) + Area(piece, within);
    }

    /// <inheritdoc/>
    public sealed override double InverseIntegral(double amount)
    {
        if (amount <= 0 || perPeriod == 0 || double.IsInfinity(amount))
        {
            return amount <= 0 ? 0 : double.PositiveInfinity;
        }

        double offset = 0;
        if (amount > perPeriod)
        {
            double periods = Math.Ceiling(amount / perPeriod) - 1;
            (offset, amount) = (
                periods * Period.GetValueOrDefault(),
                Math.Clamp(amount - periods * perPeriod, double.Epsilon, perPeriod)
            );
        }

        int piece = Sorted.CountBelow(integrals, amount) - 1;
        double rest = amount - integrals[piece],
            rate = firstRates[piece],
            slope = Slope(piece);
        double length =
            slope == 0 ? rest / rate : 2 * rest / (rate + Math.Sqrt(Math.Max(0, rate * rate + 2 * slope * rest)));
        return offset + Math.Min(starts[piece] + length, ends[piece]);
    }

    /// <inheritdoc/>
    public sealed override (double Bound, double Until) BoundFrom(double time)
    {
        var (periods, piece, within) = Locate(time);
        double until = periods * Period.GetValueOrDefault() + ends[piece];
        return until > time
            ? (Math.Max(RateAt(piece, within), lastRates[piece]), until)
            : (Peak, Math.BitIncrement(time));
    }

    /// <summary>Neighbouring amounts mostly lie on one piece, which is then searched for only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal sealed override void InverseIntegrals(Span<double> amounts)
    {
        int width = Vector<double>.Count;
        for (int i = 0; i < amounts.Length; )
        {
            double periods = amounts[i] > perPeriod ? Math.Ceiling(amounts[i] / perPeriod) - 1 : 0,
                before = periods > 0 ? periods * perPeriod : 0;
            int piece = Math.Max(Sorted.CountBelow(integrals, amounts[i] - before) - 1, 0),
                first = i;
            Vector<double> low = new(integrals[piece]),
                high = new(piece + 1 < integrals.Length ? integrals[piece + 1] : Math.Min(perPeriod, double.MaxValue)),
                offset = new(periods * Period.GetValueOrDefault()),
                rate = new(firstRates[piece]),
                start = new(starts[piece]),
                end = new(ends[piece]);
            double slope = Slope(piece);
            for (; i + width <= amounts.Length; i += width)
            {
                var within = new Vector<double>(amounts[i..]) - new Vector<double>(before);
                if (!Vector.GreaterThanAll(within, low) || !Vector.LessThanOrEqualAll(within, high))
                {
                    break;
                }

                Vector<double> rest = within - low,
                    square = Vector.MaxNative(default, rate * rate + 2 * slope * rest),
                    length = slope == 0 ? rest / rate : 2 * rest / (rate + Vector.SquareRoot(square));
                (offset + Vector.MinNative(start + length, end)).CopyTo(amounts[i..]);
            }

            for (int last = i == first ? Math.Min(i + width, amounts.Length) : i; i < last; i++)
            {
                amounts[i] = InverseIntegral(amounts[i]);
            }
        }
    }

    internal sealed override IEnumerable<double> Breaks(double from, double to)
    {
        for (double time = from; (time = BoundFrom(time).Until) <= to && double.IsFinite(time); )
        {
            yield return time;
        }
    }

    private static void Check(IReadOnlyList<double> times, IReadOnlyList<double> values, double? period)
    {
        ArgumentNullException.ThrowIfNull(times);
        ArgumentNullException.ThrowIfNull(values);
        Require.That(times.Count > 0, "times must hold at least one time.");
        Require.SameCount(times.Count, nameof(times), values.Count, nameof(values));
        for (int i = 0; i < times.Count; i++)
        {
            Require.NotNegative(values[i], "each of the values");
            Require.NotNegative(times[i], "each of the times");
            Require.Check(
                i == 0 || times[i] > times[i - 1],
                times[i],
                "each of the times",
                "later than the one before"
            );
        }

        if (period is { } length)
        {
            Require.Check(
                Require.Positive(length, nameof(period)) >= times[^1],
                length,
                nameof(period),
                "no less than the last of the times"
            );
        }
    }

    private (double Periods, int Piece, double Within) Locate(double time)
    {
        double periods = 0,
            within = Math.Max(0, time);
        if (Period is { } length && time >= length)
        {
            periods = Math.Floor(time / length);
            within = Math.Clamp(time - periods * length, 0, length);
        }

        return (periods, Math.Max(0, Sorted.CountUpTo(starts, within) - 1), within);
    }

    private double Slope(int piece) => (lastRates[piece] - firstRates[piece]) / (ends[piece] - starts[piece]);

    private double RateAt(int piece, double within) =>
        firstRates[piece] == lastRates[piece]
            ? firstRates[piece]
            : Math.Max(0, firstRates[piece] + Slope(piece) * (within - starts[piece]));

    private double Area(int piece, double within) =>
        integrals[piece] + (within - starts[piece]) * (firstRates[piece] + RateAt(piece, within)) / 2;
}
