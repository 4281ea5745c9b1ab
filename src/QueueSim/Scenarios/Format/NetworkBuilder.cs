using QueueSim.Model;
using QueueSim.Scenarios.Shapes;
using static QueueSim.Scenarios.Format.Inheritance;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// Builds one model from what each class and station inherits, and turns names into indices. After a problem the model
/// is a mere stand-in.
/// </summary>
internal sealed class NetworkBuilder
{
    private readonly Fields model;
    private readonly Field[] classes;
    private readonly Field[] stations;
    private readonly Names classNames;
    private readonly Names stationNames;
    private readonly Inheritance keys;
    private readonly PoolBuilder pools;
    private readonly RuleBuilder rules;
    private readonly HashSet<string> reached = new(Spelling.Comparer);
    private readonly HashSet<string> become = new(Spelling.Comparer);

    /// <param name="model">The top level, with a policy laid over it.</param>
    /// <param name="classes">The classes, each with its fields.</param>
    /// <param name="stations">The stations, likewise.</param>
    /// <param name="pools">The pools, likewise.</param>
    /// <param name="used">Collects the fields that take effect.</param>
    public NetworkBuilder(Fields model, Field[] classes, Field[] stations, Field[] pools, HashSet<Field> used)
    {
        (this.model, this.classes, this.stations) = (model, classes, stations);
        classNames = new(classes, "class", "classes", model.Has("classes"));
        stationNames = new(stations, "station", "stations", model.Has("stations"));
        keys = new(model, classNames, used);
        this.pools = new(pools, stationNames, keys);
        rules = new(stationNames, this.pools, keys);
    }

    public QueueModel Build()
    {
        // The stations come first, since they tell which classes others become.
        Station[] builtStations = Array.ConvertAll(stations, BuildStation);
        CustomerClass[] builtClasses = [.. classes.Select(BuildClass)];
        if (model.Has("volume") && model.Has("initial") && builtClasses.All(each => each.Arrivals is null))
        {
            model.Refuse(
                "volume",
                "there are no arrivals for it to multiply, and `initial` stays as it is; remove it."
            );
        }

        var built = new QueueModel
        {
            Classes = builtClasses,
            Stations = builtStations,
            Pools = pools.Build(),
            Horizon = model.Find<Horizon>("horizon") ?? DefaultHorizon(builtClasses),
            Initial = (int)(model.Optional<long>("initial") ?? 0),
            StartsStationary = model["initial"]?.Value is string,
        };
        for (int cls = 0; cls < classes.Length; cls++)
        {
            if (
                builtClasses[cls].Arrivals is not null
                || !IsBecome(classes[cls].Name)
                || (cls == 0 && built.Initial > 0)
            )
            {
                Moves.Reach(built, cls).ForEach(Visit);
            }
        }

        return built;
    }

    /// <summary>Whether any class can reach a station.</summary>
    public bool IsVisited(string station) => reached.Contains(station);

    /// <summary>Whether another class can become this one.</summary>
    public bool IsBecome(string customerClass) => become.Contains(customerClass);

    public bool IsUsed(string pool) => pools.IsUsed(pool);

    private CustomerClass BuildClass(Field entry, int index)
    {
        bool isBecome = IsBecome(entry.Name);
        Field? arrivals = isBecome ? keys.Use(Of(entry)["arrivals"]) : keys.Inherited(entry, "arrivals");
        bool hasInitial = model.Has("initial") && model.Optional<long>("initial") != 0;
        if (
            arrivals is null
            && !isBecome
            && !(index == 0 && hasInitial)
            && !model.HasStrayKey
            && !Of(entry).HasStrayKey
        )
        {
            entry.At.Refuse(
                "`arrivals` is missing, so nobody comes; add it, as in "
                    + "\"arrivals\": { \"type\": \"poisson\", \"rate\": 0.5 }."
            );
        }

        var (first, stops) = keys.Either(entry, "entry", "route");
        var (route, pick, fork) = (stationNames.IndicesOf(stops), PickOf(first), ForkOf(first));
        return new CustomerClass
        {
            Name = entry.Name,
            Arrivals = ArrivalsFormat.AtVolume(arrivals?.Value as Arrivals, model),
            Priority = Of(entry).Optional<double>("priority") ?? 0,
            Entry = StationOf(first)
                ?? pick?.Among[0]
                ?? fork?.Branches[0].Station
                ?? (route.Length > 0 ? route[0] : 0),
            EntryPick = pick,
            EntryFork = fork,
            Costs = new(keys.Cost(entry, "wait"), keys.Cost(entry, "lost"), keys.Cost(entry, "abandoned")),
            Route = route,
        };
    }

    private Station BuildStation(Field entry)
    {
        // A station lifts the top level's limit with a null for either key.
        bool liftsLimit =
            !Of(entry).Has("capacity")
            && !Of(entry).Has("waitingRoom")
            && (Of(entry)["capacity"] ?? Of(entry)["waitingRoom"]) is not null;
        var (capacity, waitingRoom) = liftsLimit ? default : keys.Either(entry, "capacity", "waitingRoom");
        var (servers, servedBy) = keys.Either(entry, "servers", "servedBy");
        object? whenFull = keys.Inherited(entry, "whenFull")?.Value;
        var station = new Station
        {
            Name = entry.Name,
            ByClass = Treatments(entry),
            Servers = servers?.Value as Servers ?? Servers.Fixed(1),
            Capacity = (int?)(capacity?.Value as long?),
            WaitingRoom = (int?)(waitingRoom?.Value as long?),
            Discipline = keys.Inherited(entry, "discipline")?.Value as string ?? "fifo",
            Dispatch = keys.Inherited(entry, "dispatch")?.Value as string ?? "shared",
            WrapUp = keys.Inherited(entry, "wrapUp")?.Value as Law,
            Balking = keys.Inherited(entry, "balking")?.Value as double[] ?? [],
            BlocksWhenFull = whenFull is "block",
            DisplacesWhenFull = whenFull is "displace",
            IfLost = StationOf(keys.Inherited(entry, "ifLost")),
            IfAbandoned = StationOf(keys.Inherited(entry, "ifAbandoned")),
        };

        if (
            waitingRoom is null
            && station.Capacity is int places
            && station.Servers.MostFinite is int most
            && places < most
        )
        {
            (capacity!.At with { Policy = capacity.At.Policy ?? servers?.At.Policy }).Refuse(
                $"a capacity of {places} is below the {most} servers, as it counts those in service too; "
                    + $"give at least {most}, or use `waitingRoom` for the places to wait."
            );
        }

        return rules.AddRules(pools.AddUses(station, entry, servedBy), entry);
    }

    private Treatment[] Treatments(Field station)
    {
        Law?[] services = [.. classes.Select(each => keys.Nearest("service", station, each)?.Value as Law)];

        // A class that never comes here needs no law of its own.
        Law standIn = services.OfType<Law>().FirstOrDefault() ?? LawFormat.Zero;
        return [.. classes.Select((each, cls) => TreatmentOf(station, cls, services[cls] ?? standIn))];
    }

    private Treatment TreatmentOf(Field station, int cls, Law service)
    {
        Field? next = keys.ForClass(Of(station)["next"], classes[cls]);
        Route[] becomes = Chances(keys.Nearest("becomes", station, classes[cls]), classNames, "stay as they are");
        foreach (var change in becomes.Where(change => change.Station != cls))
        {
            become.Add(classes[change.Station].Name);
        }

        return new(service)
        {
            Patience = keys.Nearest("patience", station, classes[cls])?.Value as Law,
            Next = Chances(next, stationNames, "leave"),
            NextPick = PickOf(next),
            NextFork = ForkOf(next),
            Becomes =
                becomes.Length == 0
                    ? []
                    : Array.ConvertAll(becomes, change => new ClassChange(change.Station, change.Probability)),
        };
    }

    private void Visit(Stop stop)
    {
        var (station, each) = (stations[stop.Station], classes[stop.Class]);
        reached.Add(station.Name);
        if (
            keys.Nearest("service", station, each) is null
            && !model.HasStrayKey
            && !Of(station).HasStrayKey
            && !Of(each).HasStrayKey
        )
        {
            string whose = classes.Length > 1 ? $" for class `{each.Name}`" : "";
            (model.Has("stations") ? station : each).At.Refuse(
                $"`service` is missing{whose}; add it, as in "
                    + "\"service\": { \"type\": \"exponential\", \"mean\": 1 }."
            );
        }
    }

    private int? StationOf(Field? field) => field?.Value is string name ? stationNames.IndexOf(name, field.At) : null;

    private Pick? PickOf(Field? field) =>
        field?.Value is NamedPick pick ? new(pick.Rule, Array.ConvertAll(pick.Among, stationNames.IndexOf)) : null;

    private Fork? ForkOf(Field? field) =>
        field?.Value is NamedFork fork
            ? new(
                Array.ConvertAll(fork.Branches, branch => new Branch(
                    stationNames.IndexOf(branch.Station),
                    branch.After
                ))
            )
            {
                WaitFor = fork.WaitFor,
                Join = fork.Join is null ? null : stationNames.IndexOf(fork.Join),
            }
            : null;

    /// <summary>A name, or the chance of each by name, as indices with their chances.</summary>
    private static Route[] Chances(Field? field, Names names, string fateOfTheRest)
    {
        if (field?.Value is not Fields { IsSound: true } chances)
        {
            return field?.Value is string name ? [new Route(names.IndexOf(name, field.At), 1)] : [];
        }

        double sum = chances.All.Sum(chance => (double)chance.Value!);
        if (sum > 1 + Lists.Rounding)
        {
            field.At.Refuse(
                $"the probabilities sum to {Spelling.Show(sum)}; make them sum to at most 1. The rest {fateOfTheRest}."
            );
        }

        double scale = Math.Abs(sum - 1) <= Lists.Rounding && (sum > 1 || chances.All.Skip(1).Any()) ? sum : 1;
        return
        [
            .. chances
                .All.Select(chance => new Route(names.IndexOf(chance), (double)chance.Value! / scale))
                .Where(route => route.Probability > 0),
        ];
    }

    private Horizon DefaultHorizon(CustomerClass[] built)
    {
        bool runsOut = built.All(each => each.Arrivals is null or TraceArrivals);
        if (!runsOut && !model.Has("horizon") && built.Any(each => each.Arrivals is TraceArrivals))
        {
            model.Refuse(
                "classes",
                "a trace ends but the other arrivals do not; add a `horizon`, as in { \"time\": 480 }."
            );
        }

        return runsOut ? new UntilAllLeave() : new SteadyState();
    }
}
