using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;

namespace QueueSim.Model;

/// <summary>
/// A law for each stretch of the clock: Values[i] holds for those who come to the station from Times[i] on. Times rise
/// from 0.
/// </summary>
public sealed record LawSchedule(IReadOnlyList<double> Times, IReadOnlyList<Law> Values)
{
    // A time that misses the beginning of a stretch by rounding alone is in it.
    private const double Rounding = 1e-12;

    // Every stretch keeps some weight, so that the mixture has the ends and the tail of them all.
    private const double LeastShare = 1e-9;

    // So many repeats show the shares well enough, and a common period has no more.
    private const int MostRepeats = 1000;

    /// <summary>The time after which the stretches repeat. With none, the last law holds on.</summary>
    public double? Period { get; init; }

    /// <summary>The share of the customers that each stretch has, as far as is known.</summary>
    internal IReadOnlyList<double> Shares { get; init; } = [];

    /// <summary>The law that follows this schedule. Its distribution is the mixture of all the stretches'.</summary>
    /// <exception cref="ArgumentException">
    /// The times do not rise from 0 to before the period, one for each law.
    /// </exception>
    public Law ToLaw() =>
        Times is [0, ..]
        && Times.Count == Values.Count
        && Times.Zip([.. Times.Skip(1), Period ?? double.MaxValue]).All(pair => pair.First < pair.Second)
            ? ToLaw(time => time, Period ?? 2 * Times[^1])
            : throw new ArgumentException("The times must rise from 0 and end before the period, one for each law.");

    internal int StretchAt(double time)
    {
        time *= 1 + Rounding;
        time = Period is { } period ? time % period : time;
        int stretch = Times.Count - 1;
        for (int low = 0; low < stretch; )
        {
            int middle = (low + stretch + 1) / 2;
            (low, stretch) = Times[middle] <= time ? (middle, stretch) : (low, middle - 1);
        }

        return stretch;
    }

    /// <summary>
    /// A model whose scheduled laws weigh each stretch by the arrivals in it, so that their means give the true load.
    /// The steady state forgets all but the last law of a schedule that does not repeat.
    /// </summary>
    internal static QueueModel Weighed(QueueModel model)
    {
        Law? Weigh(Law? law, int cls)
        {
            if (law?.ByTime is not { } schedule)
            {
                return law;
            }

            var arrivals = model.Classes.ElementAtOrDefault(cls)?.Arrivals;
            RateFunction? rate = (arrivals as PoissonArrivals)?.Rate;
            return (model.Horizon, arrivals, schedule.Period) switch
            {
                (SteadyState, _, null) => schedule.Values[^1],
                (SteadyState, _, { } period) when rate?.Period is { } other => schedule.ToLaw(
                    rate.Integral,
                    CommonPeriod(period, other)
                ),
                (_, TraceArrivals { Times: [_, ..] times }, _) => schedule.ToLaw(times),
                (UntilClose close, _, _) => schedule.ToLaw(rate is null ? time => time : rate.Integral, close.Time),
                _ => law,
            };
        }

        return model.Stations.Any(station =>
            station.ByClass.Any(each => (each.Service.ByTime ?? each.Patience?.ByTime) is not null)
        )
            ? model with
            {
                Stations =
                [
                    .. model.Stations.Select(station =>
                        station with
                        {
                            ByClass =
                            [
                                .. station.ByClass.Select(
                                    (each, cls) =>
                                        each with
                                        {
                                            Service = Weigh(each.Service, cls)!,
                                            Patience = Weigh(each.Patience, cls),
                                        }
                                ),
                            ],
                        }
                    ),
                ],
            }
            : model;
    }

    private static double CommonPeriod(double own, double other) =>
        own
        * Enumerable
            .Range(1, MostRepeats)
            .FirstOrDefault(
                repeats => Math.Abs(Math.IEEERemainder(repeats * own, other)) <= Rounding * repeats * own,
                MostRepeats
            );

    /// <param name="before">The arrivals before a time.</param>
    /// <param name="end">The end of the time that counts.</param>
    private Law ToLaw(Func<double, double> before, double end)
    {
        double period = Period ?? double.PositiveInfinity;
        var counts = new double[Times.Count];
        for (double from = 0, repeat = 0; from < end && repeat < MostRepeats; from = ++repeat * period)
        {
            for (int i = 0; i < counts.Length; i++)
            {
                double to = i + 1 < counts.Length ? Times[i + 1] : period;
                counts[i] += before(Math.Min(end, from + to)) - before(Math.Min(end, from + Times[i]));
            }
        }

        return Mixed(counts);
    }

    private Law ToLaw(IEnumerable<double> arrivals)
    {
        var counts = new double[Times.Count];
        foreach (double time in arrivals)
        {
            counts[StretchAt(time)]++;
        }

        return Mixed(counts);
    }

    private Law Mixed(double[] counts)
    {
        double total = counts.Sum();
        double[] shares = Array.ConvertAll(counts, count =>
            total > 0 ? Math.Max(LeastShare, count / total) : 1.0 / counts.Length
        );
        return new(new MixtureDistribution(shares, [.. Values.Select(law => law.Distribution)]))
        {
            ByTime = this with { Shares = shares },
        };
    }
}
