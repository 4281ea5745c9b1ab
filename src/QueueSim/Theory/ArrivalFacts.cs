using MathNet.Numerics.LinearAlgebra;
using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>How many customers an arrival process brings.</summary>
internal static class ArrivalFacts
{
    public static double MeanBatch(this Arrivals arrivals) => arrivals.Batch?.Distribution.Mean ?? 1;

    public static double LargestBatch(this Arrivals arrivals) => arrivals.Batch?.Distribution.Maximum ?? 1;

    /// <summary>
    /// Customers per unit of time in the long run. A trace ends, and a population's rate depends on the queue: both
    /// give 0.
    /// </summary>
    public static double OpenRate(this Arrivals? arrivals) =>
        arrivals switch
        {
            PoissonArrivals { Rate.LongRunRate: > 0 } poisson => poisson.Rate.LongRunRate
                * MeanFactor(poisson)
                * poisson.MeanBatch(),
            RenewalArrivals renewal when double.IsFinite(renewal.Gap.Distribution.Mean) => renewal.MeanBatch()
                / renewal.Gap.Distribution.Mean,
            MarkovModulatedArrivals modulated => Average(modulated, state => modulated.Rates[state])
                * modulated.MeanBatch(),
            _ => 0,
        };

    /// <summary>Whether customers surely keep coming for ever.</summary>
    public static bool IsEndless(this Arrivals? arrivals) =>
        arrivals switch
        {
            PoissonArrivals poisson => poisson.OpenRate() > 0 && !(poisson.RateFactor?.Distribution.Cdf(0) > 0),
            RenewalArrivals => arrivals.LargestBatch() > 0,
            PopulationArrivals => true,
            _ => arrivals.OpenRate() > 0,
        };

    /// <summary>
    /// The expected number of customers before a time: exact for Poisson arrivals and traces at their own volume, rough
    /// for the others, 0 for a population.
    /// </summary>
    public static double ExpectedBefore(this Arrivals? arrivals, double time) =>
        arrivals switch
        {
            PoissonArrivals poisson => poisson.Rate.Integral(time) * MeanFactor(poisson) * poisson.MeanBatch(),
            TraceArrivals trace => trace.Times.Count(arrival => arrival < time) * trace.Volume * trace.MeanBatch(),
            RenewalArrivals renewal when !double.IsFinite(renewal.Gap.Distribution.Mean) => time
                / renewal.Gap.Distribution.Quantile(0.9)
                * renewal.MeanBatch(),
            _ => arrivals.OpenRate() * time,
        };

    /// <summary>The time after which arrivals that are not endless have stopped.</summary>
    public static double EndsAt(this Arrivals? arrivals) =>
        arrivals switch
        {
            TraceArrivals { Copies: > 1 } trace when TraceCycle.Of(trace) is var cycle => Math.BitIncrement(
                Math.Max(trace.Times[^1], cycle.First + cycle.Length)
            ),
            TraceArrivals { Times: [.., var last] } => Math.BitIncrement(last),
            PoissonArrivals poisson when double.IsFinite(poisson.Rate.SettlesAt) => poisson.Rate.SettlesAt,
            _ => 0,
        };

    /// <summary>How often the modulating chain changes state, in the long run.</summary>
    public static double SwitchRate(this MarkovModulatedArrivals arrivals) =>
        Average(arrivals, state => RateOutOf(arrivals, state));

    private static double MeanFactor(PoissonArrivals poisson) => poisson.RateFactor?.Distribution.Mean ?? 1;

    private static double RateOutOf(MarkovModulatedArrivals arrivals, int state) =>
        arrivals.Switching[state].Where((_, to) => to != state).Sum();

    /// <summary>
    /// A function's mean under the chain's steady state, from the balance equations with the first replaced by a sum of
    /// 1.
    /// </summary>
    private static double Average(MarkovModulatedArrivals arrivals, Func<int, double> value)
    {
        int states = arrivals.Rates.Count;
        var balance = Matrix<double>.Build.Dense(states, states, (to, from) => to == 0 ? 1
            : to == from ? -RateOutOf(arrivals, from)
            : arrivals.Switching[from][to]);
        return balance.Solve(Vector<double>.Build.Dense(states, state => state == 0 ? 1 : 0))
            * Vector<double>.Build.Dense(states, value);
    }
}
