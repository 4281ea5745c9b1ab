using QueueSim.Model;

namespace QueueSim.Estimators.Controls.States;

/// <summary>When a service time joins the state, and so when it is a surprise.</summary>
internal enum Disclosure
{
    /// <summary>When its service starts. Nothing has looked at it by then, and it runs to its end.</summary>
    AtStart,

    /// <summary>When its customer joins the station, whose work then falls at the pace of the servers.</summary>
    AtJoin,

    /// <summary>Never: the station's work cannot be followed, and its state is only counts.</summary>
    Never,
}

/// <summary>
/// What the changes of state tell of a station, exactly. Whatever is not listed here tells only counts.
/// </summary>
internal static class StationView
{
    private const Features Followed =
        ModelFeatures.Classic
        | ModelFeatures.AnyWhatIf
        | ModelFeatures.AnyPools
        | ModelFeatures.AnyRouting
        | Features.Retries;

    public static Disclosure DisclosureAt(QueueModel model, Station station)
    {
        if (!ModelFeatures.Of(model).IsWithin(Followed) || (station.UsesPools() && Interrupts(model, station)))
        {
            return Disclosure.Never;
        }

        // A law that goes by the clock is known from the time at which its customer joins.
        bool isBlind =
            !(station.HasOwnServers() && station.ByClass.Any(treatment => treatment.Service.ByTime is not null))
            && station.Discipline is "fifo" or "lifo" or "random" or "priority"
            && station.Dispatch is "shared" or "random" or "roundRobin" or "shortestQueue" or "powerOfTwo";
        return isBlind && !Interrupts(model, station) ? Disclosure.AtStart
            : station.HasOwnServers() ? Disclosure.AtJoin
            : Disclosure.Never;
    }

    /// <summary>
    /// Whether all who are inside and not yet served are waiting for their first start, and may hang up.
    /// </summary>
    public static bool CountsImpatient(QueueModel model, Station station) =>
        ModelFeatures.Of(model).IsWithin(Followed) && !Interrupts(model, station);

    /// <summary>Whether the next station of one who has been served is drawn from its table of chances.</summary>
    public static bool RoutesByChance(QueueModel model, Station station, int customerClass) =>
        ModelFeatures.Of(model).IsWithin(Followed)
        && model.Classes[customerClass].Route.Count == 0
        && station.ByClass[customerClass] is { NextPick: null, Becomes.Count: 0 };

    private static bool Interrupts(QueueModel model, Station station) =>
        station.Discipline is not ("fifo" or "lifo" or "random" or "priority" or "sjf" or "ljf")
        || station.Servers.Interrupts
        || station.PoolsUsed().Any(pool => model.Pools[pool].Servers.Interrupts);
}
