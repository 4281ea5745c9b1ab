namespace QueueSim.Model;

/// <summary>
/// The ways in which a model departs from the simplest one: steady Poisson arrivals of one class, at one
/// first-come-first-served server. Estimators and formulas list those that they are valid for, so a new feature is
/// refused until someone has thought about it.
/// </summary>
[Flags]
public enum Features : long
{
    /// <summary>The simplest model.</summary>
    None = 0,

    /// <summary>Any horizon but the steady state.</summary>
    FiniteHorizon = 1L << 0,

    /// <summary>Gaps between arrivals from a law of their own.</summary>
    Renewal = 1L << 1,

    /// <summary>A Poisson rate that changes with time.</summary>
    VaryingRate = 1L << 2,

    /// <summary>A random factor on the Poisson rate.</summary>
    RateFactor = 1L << 3,

    /// <summary>Arrivals at given times.</summary>
    Trace = 1L << 4,

    /// <summary>Markov-modulated arrivals.</summary>
    MarkovModulated = 1L << 5,

    /// <summary>A closed population.</summary>
    Population = 1L << 6,

    /// <summary>Arrivals in batches.</summary>
    Batches = 1L << 7,

    /// <summary>Customers present at time 0.</summary>
    Initial = 1L << 8,

    /// <summary>A start drawn from the steady state.</summary>
    StationaryStart = 1L << 9,

    /// <summary>More than one server, but not infinitely many.</summary>
    SeveralServers = 1L << 10,

    /// <summary>A server for every customer.</summary>
    InfiniteServers = 1L << 11,

    /// <summary>A number of servers that changes with time.</summary>
    Shifts = 1L << 12,

    /// <summary>A capacity or a limited waiting room.</summary>
    Capacity = 1L << 13,

    /// <summary>The order lifo or random, which looks at nothing that a customer brings.</summary>
    BlindOrder = 1L << 14,

    /// <summary>The order sjf, ljf or srpt.</summary>
    OrderBySize = 1L << 15,

    /// <summary>The order priority or preemptivePriority.</summary>
    Priorities = 1L << 16,

    /// <summary>The order srpt or preemptivePriority.</summary>
    Preemption = 1L << 17,

    /// <summary>Processor sharing.</summary>
    Sharing = 1L << 18,

    /// <summary>A line for each server.</summary>
    Dispatch = 1L << 19,

    /// <summary>An order of service, a dispatch rule or a routing rule that a program has added.</summary>
    CustomRule = 1L << 20,

    /// <summary>Customers who leave the line.</summary>
    Patience = 1L << 21,

    /// <summary>Customers who choose not to join.</summary>
    Balking = 1L << 22,

    /// <summary>Servers who stay busy after a customer has left.</summary>
    WrapUp = 1L << 23,

    /// <summary>More than one class.</summary>
    Classes = 1L << 24,

    /// <summary>More than one station, or a route back to the only one.</summary>
    Network = 1L << 25,

    /// <summary>Customers who hold a server until the next station has room.</summary>
    Blocking = 1L << 26,

    /// <summary>A law whose values are given in turn.</summary>
    Sequence = 1L << 27,

    /// <summary>A law whose successive values are correlated.</summary>
    Autocorrelation = 1L << 28,

    /// <summary>A service that is correlated with the gap before its customer.</summary>
    GapCorrelation = 1L << 58,

    /// <summary>A law that is drawn by a method other than inversion.</summary>
    OtherMethods = 1L << 29,

    /// <summary>A shift with a server for every customer.</summary>
    InfiniteShift = 1L << 30,

    /// <summary>Pools that stations share.</summary>
    Pools = 1L << 31,

    /// <summary>A pool that is open only to those who have waited.</summary>
    DelayedSkills = 1L << 32,

    /// <summary>Services that hold units of a pool besides their server.</summary>
    Needs = 1L << 33,

    /// <summary>Customers who keep units of a pool from station to station.</summary>
    HeldUnits = 1L << 34,

    /// <summary>A class with a fixed route.</summary>
    FixedRoutes = 1L << 35,

    /// <summary>Customers who change their class.</summary>
    ClassChanges = 1L << 36,

    /// <summary>A station that is picked by the state of the system.</summary>
    Picks = 1L << 37,

    /// <summary>Customers who go to another station when they are lost or abandon.</summary>
    Overflow = 1L << 38,

    /// <summary>Arrivals who push a lower class out of a full station.</summary>
    Displacement = 1L << 39,

    /// <summary>Customers who come back after they were lost or abandoned.</summary>
    Retries = 1L << 44,

    /// <summary>Customers who abandon unless their service has ended in time.</summary>
    Timeouts = 1L << 45,

    /// <summary>Work that is finished after its customer has timed out.</summary>
    WastedWork = 1L << 46,

    /// <summary>Customers who send out copies.</summary>
    Forks = 1L << 47,

    /// <summary>Customers who move to a shorter line.</summary>
    Jockeying = 1L << 48,

    /// <summary>Servers that fail.</summary>
    Breakdowns = 1L << 49,

    /// <summary>A set-up between classes.</summary>
    Setups = 1L << 50,

    /// <summary>Several customers who are served together.</summary>
    BulkService = 1L << 51,

    /// <summary>Processor sharing among a limited number.</summary>
    LimitedSharing = 1L << 52,

    /// <summary>Service in turns of a limited length.</summary>
    TimeSlices = 1L << 53,

    /// <summary>A number of servers that follows the demand or the load.</summary>
    Scaling = 1L << 54,

    /// <summary>A service or a patience whose law goes by the clock.</summary>
    ByTime = 1L << 61,

    /// <summary>A trace that is thinned, or overlaid with copies of itself, at random.</summary>
    TraceVolume = 1L << 62,
}
