using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// For a recursion whose rates or servers change, or whose customers hang up: each surprise times what it is expected
/// to do to those who come later. The prices come from a surrogate, and the controls have mean zero whatever they are.
/// </summary>
/// <param name="Threshold">The wait beyond which an answer is late.</param>
/// <param name="Windows">The windows that get controls of their own.</param>
/// <param name="Policies">How many policies must share the memory for tables.</param>
internal sealed record PricedControls(double Threshold, Windows? Windows, int Policies) : Probe
{
    // A cell takes up to 20 KB.
    private const int MostCells = 2048;
    private const int MostCellsOfARun = 8192;
    private const int MostPolicies = 64;

    private static readonly ConditionalWeakTable<
        QueueModel,
        ConcurrentDictionary<PricedControls, Lazy<PriceTable>>
    > Tables = [];

    public static bool Suit(QueueModel model, int policies)
    {
        var (station, treatment) = (model.Stations[0], model.Stations[0].ByClass[0]);
        static bool IsTame(Law? law) => law is null or { IsIndependent: true, Distribution.TailIndex: > 2 };
        return policies <= MostPolicies
            && !station.Servers.IsInfinite
            && ModelFeatures
                .Of(model)
                .HasAny(Features.VaryingRate | Features.Shifts | Features.Patience | Features.WrapUp)
            && IsTame(treatment.Service)
            && IsTame(station.WrapUp)
            && treatment.Patience is null or { IsIndependent: true }
            && treatment.Service.Distribution.Quantile(0.99) > 0
            && model.Classes[0].Arrivals
                is not PoissonArrivals { RateFactor.Distribution: { TailIndex: <= 2 } or { Mean: 0 } }
            && (
                model.Horizon is SteadyState || Traffic.Of(model).ExpectedDuration is > 0 and < double.PositiveInfinity
            );
    }

    public override Observer CreateObserver(QueueModel model)
    {
        int cells = Math.Min(MostCellsOfARun / Policies, MostCells);
        var table = Tables
            .GetOrCreateValue(model)
            .GetOrAdd(this, _ => new(() => new(model, Threshold, Windows, cells)));
        return new PricedSums(model, Threshold, Windows, table);
    }
}
