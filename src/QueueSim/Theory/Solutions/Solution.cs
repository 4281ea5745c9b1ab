using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// What is known of one station's steady state, per visit. The shares and tails are the same for every class.
/// </summary>
/// <param name="ArrivalRate">Each class's visits per unit of time, the lost ones included.</param>
/// <param name="MeanWait">Each class's mean wait, over those who entered.</param>
internal sealed record Solution(Func<int, double> ArrivalRate, Func<int, double?> MeanWait)
{
    /// <summary>
    /// The features that no steady-state formula minds: the start is forgotten, and a method does not change its law.
    /// </summary>
    public const Features Harmless = Features.Initial | Features.OtherMethods;

    public double Loss { get; init; }

    /// <summary>The share of all arrivals who abandon.</summary>
    public double Abandonment { get; init; }

    public double Served => 1 - Loss - Abandonment;

    public double? ChanceOfWaiting { get; init; }

    public Func<double, double>? WaitTail { get; init; }

    public Func<double, double>? SojournTail { get; init; }

    /// <summary>Given where the sojourn's law has jumps, which a search for the quantile would blur.</summary>
    public Func<double, double>? SojournInverse { get; init; }

    /// <summary>Given where some abandon, so that it is not the mean wait.</summary>
    public double? MeanServedWait { get; init; }

    /// <summary>
    /// Given where some abandon, so that the wait's tail does not tell the share of arrivals whose service starts
    /// within a time.
    /// </summary>
    public Func<double, double>? StartedWithin { get; init; }

    public double EnteringRate(int cls) => ArrivalRate(cls) * (1 - Loss);

    public double ServedRate(int cls) => ArrivalRate(cls) * Served;

    public double? WaitExceeds(double time) =>
        time == 0 || ChanceOfWaiting == 0 ? ChanceOfWaiting : WaitTail?.Invoke(time);

    public double? ServiceLevel(double time) =>
        time > 0 && Abandonment > 0 ? StartedWithin?.Invoke(time) : (1 - Loss) * (1 - WaitExceeds(time));

    public double? WaitQuantile(double p) => ChanceOfWaiting <= 1 - p ? 0 : Invert(WaitTail, 1 - p);

    public double? SojournQuantile(double p) => SojournInverse?.Invoke(p) ?? Invert(SojournTail, 1 - p);

    /// <summary>The same station if nobody ever waits, so that a sojourn is a service time.</summary>
    public Solution WithoutWaiting(Distribution? service) =>
        this with
        {
            MeanWait = _ => 0,
            ChanceOfWaiting = 0,
            SojournTail = service is null ? null : service.Survival,
            SojournInverse = service is null ? null : service.Quantile,
        };

    private static double? Invert(Func<double, double>? tail, double share)
    {
        if (tail is null)
        {
            return null;
        }

        double high = 1;
        while (high < 1e300 && tail(high) > share)
        {
            high *= 8;
        }

        while (high > 1e-300 && tail(high / 8) <= share)
        {
            high /= 8;
        }

        // Tails are nearly exponential, so their logarithm is nearly straight.
        return Roots.Least(time => Math.Log(share / Math.Max(tail(time), 1e-300)), high / 8, high);
    }
}
