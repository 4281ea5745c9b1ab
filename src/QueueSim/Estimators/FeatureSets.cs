using QueueSim.Model;
using static QueueSim.Model.Features;

namespace QueueSim.Estimators;

/// <summary>
/// Families of features, from which estimators list those that they are valid for. A new feature belongs to none until
/// it is added here.
/// </summary>
internal static class FeatureSets
{
    public const Model.Features AnyArrivals =
        Renewal | VaryingRate | RateFactor | Trace | MarkovModulated | Population | Batches | Initial;

    public const Model.Features AnyOrder =
        BlindOrder | OrderBySize | Priorities | Preemption | Sharing | Dispatch | CustomRule;

    public const Model.Features AnyStations =
        SeveralServers
        | InfiniteServers
        | Shifts
        | Capacity
        | Patience
        | Balking
        | WrapUp
        | Classes
        | Network
        | Blocking;

    /// <summary>
    /// Any system at all, so long as each value is the quantile of one uniform or comes from a sequence.
    /// </summary>
    public const Model.Features AnySystem =
        FiniteHorizon | StationaryStart | Sequence | AnyArrivals | AnyOrder | AnyStations;

    /// <summary>
    /// The same with pools, every way of moving and every rule for servers, for estimators that reshape uniforms and
    /// never look at a path.
    /// </summary>
    public const Model.Features AnyUseOfUniforms =
        AnySystem
        | ModelFeatures.AnyWhatIf
        | ModelFeatures.AnyPools
        | ModelFeatures.AnyRouting
        | Displacement
        | ModelFeatures.AnyFlows
        | ModelFeatures.AnyServerRules;
}
