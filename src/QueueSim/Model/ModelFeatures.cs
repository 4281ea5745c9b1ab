namespace QueueSim.Model;

/// <summary>Finds and names the features of a model.</summary>
internal static class ModelFeatures
{
    /// <summary>
    /// The features of stations that have servers of their own, and pass customers on by chance. No feature is ever
    /// added here: whatever handles a later one names it.
    /// </summary>
    public const Features Classic = (Features)(((long)Features.InfiniteShift << 1) - 1);

    /// <summary>All that stations can do with pools.</summary>
    public const Features AnyPools = Features.Pools | Features.DelayedSkills | Features.Needs | Features.HeldUnits;

    /// <summary>The ways for a customer to move, other than by chance.</summary>
    public const Features AnyRouting =
        Features.FixedRoutes | Features.ClassChanges | Features.Picks | Features.Overflow;

    /// <summary>The what-ifs that are more than other numbers in a model.</summary>
    public const Features AnyWhatIf = Features.ByTime | Features.TraceVolume;

    /// <summary>What can make a stay more than a chain of visits, each of which waits for its service.</summary>
    public const Features AnyFlows = Features.Retries | Features.Timeouts | Features.WastedWork | Features.Forks;

    /// <summary>Rules for how servers work, and how many there are.</summary>
    public const Features AnyServerRules =
        Features.Jockeying
        | Features.Breakdowns
        | Features.Setups
        | Features.BulkService
        | Features.LimitedSharing
        | Features.TimeSlices
        | Features.Scaling;

    public static Features Of(QueueModel model)
    {
        var features =
            When(model.Horizon is not SteadyState, Features.FiniteHorizon)
            | When(model.Initial > 0, Features.Initial)
            | When(model.StartsStationary, Features.StationaryStart)
            | When(model.Classes.Count > 1, Features.Classes)
            | When(model.Stations.Count > 1, Features.Network)
            | When(model.Pools.Count > 0, Features.Pools);
        foreach (var customerClass in model.Classes)
        {
            features |=
                Of(customerClass.Arrivals)
                | When(customerClass.Route.Count > 0, Features.FixedRoutes | Features.Network)
                | When(customerClass.EntryPick?.Own is not null, Features.CustomRule)
                | When(customerClass.EntryPick is not null, Features.Picks | Features.Network)
                | When(customerClass.EntryFork is not null, Features.Forks | Features.Network);
        }

        foreach (var station in model.Stations)
        {
            features |= Of(station) | OfPools(station) | OfSteps(station) | OfRules(station);
        }

        foreach (var group in model.Groups())
        {
            features |=
                When(group.Breakdowns is not null, Features.Breakdowns)
                | When(group.Servers.Scaling is not null, Features.Scaling);
        }

        foreach (var law in Laws(model))
        {
            features |=
                When(law.Sequence is not null && !law.IsConstant, Features.Sequence)
                | When(law.ByTime is not null, Features.ByTime)
                | When(law.Autocorrelation != 0, Features.Autocorrelation)
                | When(law.Method != "inversion", Features.OtherMethods)
                | When(law.GapCorrelation != 0, Features.GapCorrelation);
        }

        return features;
    }

    /// <summary>Every law in a model, once for each use, and those of the stretches of any that goes by time.</summary>
    public static List<Law> Laws(QueueModel model)
    {
        var laws = new List<Law?>();
        foreach (var customerClass in model.Classes)
        {
            var arrivals = customerClass.Arrivals;
            laws.Add(arrivals?.Batch);
            laws.Add(
                (arrivals as PoissonArrivals)?.RateFactor
                    ?? (arrivals as RenewalArrivals)?.Gap
                    ?? (arrivals as PopulationArrivals)?.Think
            );
        }

        foreach (var station in model.Stations)
        {
            laws.AddRange([station.WrapUp, station.Retry?.Delay, station.Timeout, station.Setup]);
            foreach (var treatment in station.ByClass)
            {
                laws.Add(treatment.Service);
                laws.Add(treatment.Patience);
            }
        }

        foreach (var (_, servers, breakdowns, _) in model.Groups())
        {
            laws.AddRange([
                breakdowns?.Uptime,
                breakdowns?.Repair,
                servers.Scaling?.StartUp,
                (servers.Scaling as ScalingOnDemand)?.IdleFor,
            ]);
        }

        for (int i = 0, own = laws.Count; i < own; i++)
        {
            laws.AddRange(laws[i]?.ByTime?.Values ?? []);
        }

        return [.. laws.OfType<Law>()];
    }

    public static bool HasAny(this Features features, Features some) => (features & some) != 0;

    public static bool IsWithin(this Features features, Features allowed) => (features & ~allowed) == 0;

    /// <summary>The features in words, to end a sentence such as "It does not apply to ...".</summary>
    public static string Describe(this Features features) =>
        string.Join(" or ", Enum.GetValues<Features>().Where(feature => features.HasAny(feature)).Select(Words));

    private static string Words(Features feature) =>
        feature switch
        {
            Features.FiniteHorizon => "a finite horizon",
            Features.Renewal => "renewal arrivals",
            Features.VaryingRate => "a rate that changes with time",
            Features.RateFactor => "a rate factor",
            Features.Trace => "a trace of arrivals",
            Features.TraceVolume => "a trace at another volume",
            Features.ByTime => "a law that goes by the time",
            Features.MarkovModulated => "Markov-modulated arrivals",
            Features.Population => "a closed population",
            Features.Initial => "initial customers",
            Features.StationaryStart => "a stationary start",
            Features.SeveralServers => "several servers",
            Features.InfiniteServers => "infinitely many servers",
            Features.InfiniteShift => "a shift with infinitely many servers",
            Features.Capacity => "a finite capacity",
            Features.BlindOrder => "lifo or random order",
            Features.OrderBySize => "service in order of size",
            Features.Sharing => "processor sharing",
            Features.Dispatch => "a line for each server",
            Features.CustomRule => "a custom rule",
            Features.WrapUp => "wrap-up time",
            Features.Classes => "several classes",
            Features.Network => "a network",
            Features.Sequence => "a sequence of given values",
            Features.GapCorrelation => "a gapCorrelation",
            Features.OtherMethods => "a method other than inversion",
            Features.Pools => "shared pools",
            Features.DelayedSkills => "a pool that opens after a wait",
            Features.Needs => "services that need several units",
            Features.HeldUnits => "units held from station to station",
            Features.FixedRoutes => "a fixed route",
            Features.ClassChanges => "changes of class",
            Features.Picks => "a picked station",
            Features.Overflow => "ifLost or ifAbandoned",
            Features.WastedWork => "work that is finished after a timeout",
            Features.Setups => "set-ups",
            Features.BulkService => "customers who are served together",
            Features.LimitedSharing => "a limit on concurrency",
            Features.TimeSlices => "service in turns",
            _ => feature.ToString().ToLowerInvariant(),
        };

    private static Features Of(Arrivals? arrivals) =>
        When(arrivals?.Batch is not null, Features.Batches)
        | arrivals switch
        {
            PoissonArrivals poisson => When(poisson.Rate.SettlesAt > 0, Features.VaryingRate)
                | When(poisson.RateFactor is not null, Features.RateFactor),
            RenewalArrivals => Features.Renewal,
            TraceArrivals trace => Features.Trace | When(trace.Volume != 1, Features.TraceVolume),
            MarkovModulatedArrivals => Features.MarkovModulated,
            PopulationArrivals => Features.Population,
            _ => Features.None,
        };

    private static Features Of(Station station) =>
        (
            station.Servers.IsInfinite
                ? Features.InfiniteServers
                : When(station.Servers.Counts.Any(count => count > 1), Features.SeveralServers)
        )
        | When(
            station.Servers.HasShifts,
            Features.Shifts | When(station.Servers.IsEverInfinite, Features.InfiniteShift)
        )
        | When(
            station.Capacity is not null || station.WaitingRoom is not null,
            Features.Capacity
                | When(station.BlocksWhenFull, Features.Blocking)
                | When(station.DisplacesWhenFull, Features.Displacement)
        )
        | When(station.Balking.Any(chance => chance > 0), Features.Balking)
        | When(station.WrapUp is not null, Features.WrapUp)
        | When(station.ByClass.Any(treatment => treatment.Patience is not null), Features.Patience)
        | When(station.ByClass.Any(treatment => treatment.Next.Count > 0), Features.Network)
        | station.Discipline switch
        {
            "fifo" => Features.None,
            "lifo" or "random" => Features.BlindOrder,
            "sjf" or "ljf" => Features.OrderBySize,
            "srpt" => Features.OrderBySize | Features.Preemption,
            "priority" => Features.Priorities,
            "preemptivePriority" => Features.Priorities | Features.Preemption,
            "ps" => Features.Sharing,
            "roundRobin" when station.Quantum is not null => Features.TimeSlices,
            _ => Features.CustomRule,
        }
        | station.Dispatch switch
        {
            "shared" => Features.None,
            "random" or "roundRobin" or "shortestQueue" or "powerOfTwo" or "leastWork" => Features.Dispatch,
            _ => Features.Dispatch | Features.CustomRule,
        };

    private static Features OfPools(Station station) =>
        When(station.ServedBy.Count > 0, Features.Pools)
        | When(station.ServedBy.Any(skill => skill.After > 0), Features.DelayedSkills)
        | When(station.Needs.Count > 0, Features.Needs)
        | When(station.Takes.Count + station.Releases.Count > 0, Features.HeldUnits);

    private static Features OfSteps(Station station) =>
        When(station.ByClass.Any(treatment => treatment.Becomes.Count > 0), Features.ClassChanges | Features.Network)
        | When(station.ByClass.Any(treatment => treatment.NextPick?.Own is not null), Features.CustomRule)
        | When(station.ByClass.Any(treatment => treatment.NextPick is not null), Features.Picks | Features.Network)
        | When((station.IfLost ?? station.IfAbandoned) is not null, Features.Overflow | Features.Network);

    private static Features OfRules(Station station) =>
        When(station.ByClass.Any(treatment => treatment.NextFork is not null), Features.Forks | Features.Network)
        | When(station.Retry is not null, Features.Retries | Features.Network)
        | When(station.Timeout is not null, Features.Timeouts | When(station.FinishesAfterTimeout, Features.WastedWork))
        | When(station.Jockeying, Features.Jockeying)
        | When(station.Setup is not null, Features.Setups)
        | When(station.ServeTogether is not null, Features.BulkService)
        | When(station.Concurrency is not null, Features.LimitedSharing)
        | When(station.Quantum is not null, Features.TimeSlices);

    private static Features When(bool condition, Features features) => condition ? features : Features.None;
}
