using System.Runtime.CompilerServices;
using QueueSim.Estimation.RareInputs;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// Three functions of a draw, each less its mean: the draw, its square, and the draw cut off at its mean.
/// One that would have no finite variance is zero, and so are all if the draws are not independent.
/// </summary>
internal readonly record struct LawSurprises(
    double Mean,
    double MeanSquare,
    double MeanCapped,
    double HasPlain,
    double HasSquare,
    double HasCapped
)
{
    /// <summary>A class or a route with less than this share of the customers is lopsided, as a rare draw is.</summary>
    public const double RareShare = 0.005;

    private const double MostKurtosis = 300;

    private static readonly ConditionalWeakTable<Law, StrongBox<LawSurprises>> Known = [];

    public double Deviation { get; init; }

    /// <summary>
    /// Whether the draw's surprise must not be weighted by the state. Where a rare draw has left a long line, the usual
    /// draws' offset times the state would copy the response, and only a second rare draw would balance it.
    /// </summary>
    public bool IsPlainLopsided { get; init; }

    /// <summary>The same for the other two.</summary>
    public bool IsSquareLopsided { get; private init; }

    public static bool IsRare(QueueModel model, int customerClass)
    {
        var traffic = Traffic.Of(model);
        return model.Horizon is SteadyState
            ? traffic.ClassRate(customerClass) < RareShare * traffic.ArrivalRate
            : model.Classes[customerClass].Arrivals.ExpectedBefore(traffic.ExpectedDuration)
                < RareShare * traffic.ExpectedCustomers;
    }

    public static LawSurprises Of(Law? law) =>
        law is { IsRandom: true, IsIndependent: true } ? Known.GetValue(law, Compute).Value : default;

    /// <summary>
    /// For a gap or a think time. The effect of a long one levels off, so its square only mends the fit among the short
    /// ones. Where the square's mean rests on very rare draws, a run that has not met them would be pushed the wrong
    /// way.
    /// </summary>
    public static LawSurprises OfPause(Law? law) =>
        Of(law) is var all
        && all.HasSquare > 0
        && law!.Distribution.Moment(4) > MostKurtosis * all.MeanSquare * all.MeanSquare
            ? all with
            {
                HasSquare = 0,
            }
            : all;

    /// <summary>
    /// Where to cut off the state so that weights have finite variances: nowhere, unless some law lacks a sixth moment.
    /// </summary>
    public static double CapFor(QueueModel model, double typical) =>
        ModelFeatures.Laws(model).TrueForAll(law => law.Distribution.TailIndex > 6) ? double.MaxValue : 50 * typical;

    /// <summary>The three for a vector of draws, of which those outside a mask, and NaN, give zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Plain, T Square, T Capped) Of<T>(T draw, T mask)
        where T : struct, ILanes<T>
    {
        T mean = T.Create(Mean);
        mask &= T.Same(draw, draw);
        return (
            (T.Create(HasPlain) * (draw - mean)) & mask,
            (T.Create(HasSquare) * (draw * draw - T.Create(MeanSquare))) & mask,
            (T.Create(HasCapped) * (T.Min(draw, mean) - T.Create(MeanCapped))) & mask
        );
    }

    private static StrongBox<LawSurprises> Compute(Law law)
    {
        var of = law.Distribution;
        bool hasSquare = of.TailIndex > 4;
        return new(
            of.TailIndex > 1
                ? new(
                    of.Mean,
                    hasSquare ? of.Moment(2) : 0,
                    of.Mean - of.ExpectedExcess(of.Mean),
                    of.TailIndex > 2 ? 1 : 0,
                    hasSquare ? 1 : 0,
                    1
                )
                {
                    Deviation = of.TailIndex > 2 ? Math.Sqrt(of.Variance) : 0,
                    IsPlainLopsided = LawTail.Of(of).IsLopsided(1),
                    IsSquareLopsided = LawTail.Of(of).IsLopsided(1) || LawTail.Of(of).IsLopsided(2),
                }
                : default
        );
    }
}
