using MathNet.Numerics;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Processes;
using static System.Math;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Simulation, section 9.8: a call option that counts only if the price is above a barrier at an earlier time.
/// </summary>
internal static class BarrierOption
{
    private const double Start = 100,
        Barrier = 120,
        Strike = 125,
        Check = 0.5,
        Expiry = 1,
        Drift = 0.05,
        Volatility = 0.3;

    public static IEnumerable<Figure> Figures()
    {
        var atCheck = new LognormalDistribution(Log(Start) + Drift * Check, Volatility * Sqrt(Check));
        double exact = Integrate.GaussLegendre(price => atCheck.Density(price) * Call(price), Barrier, 10 * Start, 128);

        var motion = new BrownianMotion(Drift, Volatility);
        yield return new(
            "9.8",
            "an up-and-in option's payoff, from plain paths",
            "",
            exact,
            new Experiment { Runs = 20_000 }.Plain(source =>
            {
                double[] prices = [.. motion.GeometricPath(Start, [Check, Expiry], source)];
                return prices[0] > Barrier ? Max(prices[1] - Strike, 0) : 0;
            })
        );

        var alive = new TruncatedDistribution(atCheck, min: Barrier);
        yield return new(
            "9.8",
            "the same from as many runs, given the barrier, with conditioning and a control",
            "",
            exact,
            new Experiment { Runs = 20_000 }.Controlled(source =>
            {
                double price = alive.Sample(source);
                return (atCheck.Survival(Barrier) * Call(price), [price - alive.Mean]);
            })
        );
    }

    // The expected payoff, given the price at the check.
    private static double Call(double price) =>
        new LognormalDistribution(
            Log(price) + Drift * (Expiry - Check),
            Volatility * Sqrt(Expiry - Check)
        ).ExpectedExcess(Strike);
}
