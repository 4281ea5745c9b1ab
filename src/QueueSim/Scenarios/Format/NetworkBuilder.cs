using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// Builds one model: settles what each class and station inherits, and turns names into indices. After a problem the
/// model is a mere stand-in.
/// </summary>
/// <param name="model">The top level, with a policy laid over it.</param>
/// <param name="classes">The classes, each with its fields.</param>
/// <param name="stations">The stations, each with its fields.</param>
/// <param name="used">Collects the fields that take effect.</param>
internal sealed class NetworkBuilder(Fields model, Field[] classes, Field[] stations, HashSet<Field> used)
{
    private readonly Dictionary<string, int> stationIndex = stations
        .Index()
        .ToDictionary(each => each.Item.Name, each => each.Index, Spelling.Comparer);
    private readonly HashSet<string> classNames = classes.Select(each => each.Name).ToHashSet(Spelling.Comparer);
    private readonly HashSet<ByClass> checkedNames = [];
    private readonly bool[,] visits = new bool[stations.Length, classes.Length];

    public QueueModel Build()
    {
        CustomerClass[] built = [.. classes.Select(BuildClass)];
        Route[][][] routes =
        [
            .. stations.Select(station =>
                classes.Select(each => Routes(ForClass(Of(station)["next"], each))).ToArray()
            ),
        ];
        foreach ((int index, CustomerClass each) in built.Index())
        {
            Visit(each.Entry, index, routes);
        }

        return new QueueModel
        {
            Classes = built,
            Stations =
            [
                .. stations.Select((station, index) => BuildStation(station, Treatments(index, routes[index]))),
            ],
            Horizon = model.Find<Horizon>("horizon") ?? DefaultHorizon(built),
            Initial = (int)(model.Optional<long>("initial") ?? 0),
            StartsStationary = model["initial"]?.Value is string,
        };
    }

    /// <summary>Whether any class can reach a station.</summary>
    public bool IsVisited(string station) =>
        Enumerable.Range(0, classes.Length).Any(each => visits[stationIndex[station], each]);

    private static Fields Of(Field entry) => (Fields)entry.Value!;

    private Field? Use(Field? field)
    {
        if (field is not null)
        {
            used.Add(field);
        }

        return field is { At.Node.IsNull: false } ? field : null;
    }

    private Field? Inherited(Field entry, string key) => Use(Of(entry)[key] ?? model[key]);

    private CustomerClass BuildClass(Field entry, int index)
    {
        Field? arrivals = Inherited(entry, "arrivals");
        bool hasInitial = model.Has("initial") && model.Optional<long>("initial") != 0;
        if (arrivals is null && !(index == 0 && hasInitial) && !model.HasStrayKey && !Of(entry).HasStrayKey)
        {
            entry.At.Refuse(
                "`arrivals` is missing, so nobody comes; add it, as in \"arrivals\": { \"type\": "
                    + "\"poisson\", \"rate\": 0.5 }."
            );
        }

        return new CustomerClass
        {
            Name = entry.Name,
            Arrivals = arrivals?.Value as Arrivals,
            Priority = Of(entry).Optional<double>("priority") ?? 0,
            Entry = Inherited(entry, "entry") is { Value: string name } field ? IndexOf(name, field.At) : 0,
        };
    }

    private Station BuildStation(Field entry, Treatment[] treatments)
    {
        Fields own = Of(entry);
        Fields room = own["capacity"] is not null || own["waitingRoom"] is not null ? own : model;
        (Field? capacity, Field? waitingRoom) = (Use(room["capacity"]), Use(room["waitingRoom"]));
        var station = new Station
        {
            Name = entry.Name,
            ByClass = treatments,
            Servers = Inherited(entry, "servers")?.Value as Servers ?? Servers.Fixed(1),
            Capacity = (int?)(capacity?.Value as long?),
            WaitingRoom = (int?)(waitingRoom?.Value as long?),
            Discipline = Inherited(entry, "discipline")?.Value as string ?? "fifo",
            Dispatch = Inherited(entry, "dispatch")?.Value as string ?? "shared",
            WrapUp = Inherited(entry, "wrapUp")?.Value as Law,
            Balking = Inherited(entry, "balking")?.Value as double[] ?? [],
            BlocksWhenFull = Inherited(entry, "whenFull")?.Value is "block",
        };

        if (capacity is not null && waitingRoom is not null)
        {
            waitingRoom.At.Refuse("give either `capacity` or `waitingRoom`, but not both.");
        }
        else if (station.Capacity is int places && station.Servers.MostFinite is int servers && places < servers)
        {
            (capacity!.At with { Policy = capacity.At.Policy ?? Inherited(entry, "servers")?.At.Policy }).Refuse(
                $"a capacity of {places} is below the {servers} servers, as it counts those in service too; "
                    + $"give at least {servers}, or use `waitingRoom` for the places to wait."
            );
        }

        return station;
    }

    private Treatment[] Treatments(int index, Route[][] routes)
    {
        Field station = stations[index];
        Field?[] services = [.. classes.Select(each => Nearest("service", station, each))];
        foreach ((int number, Field each) in classes.Index())
        {
            if (
                services[number] is null
                && visits[index, number]
                && !model.HasStrayKey
                && !Of(station).HasStrayKey
                && !Of(each).HasStrayKey
            )
            {
                string whose = classes.Length > 1 ? $" for class `{each.Name}`" : "";
                (model.Has("stations") ? station : each).At.Refuse(
                    $"`service` is missing{whose}; add it, as in \"service\": {{ \"type\": "
                        + $"\"exponential\", \"mean\": 1 }}."
                );
            }
        }

        // A class that never comes here needs no law of its own.
        Law standIn = services.Select(service => service?.Value).OfType<Law>().FirstOrDefault() ?? LawFormat.Zero;
        return
        [
            .. classes.Select(
                (each, number) =>
                    new Treatment(services[number]?.Value as Law ?? standIn)
                    {
                        Patience = Nearest("patience", station, each)?.Value as Law,
                        Next = routes[number],
                    }
            ),
        ];
    }

    /// <summary>
    /// The most specific value: the station's for this class, the class's, the station's, and then the top level's.
    /// </summary>
    private Field? Nearest(string key, Field station, Field customerClass)
    {
        Field? atStation = Of(station)[key];
        Field? specific = atStation?.Value is ByClass ? ForClass(atStation, customerClass) : null;
        Field? found = specific ?? Of(customerClass)[key] ?? ForClass(atStation, customerClass);
        if (found is null && (found = ForClass(model[key], customerClass)) is not null)
        {
            Use(model[key]);
        }

        return Use(found);
    }

    private Field? ForClass(Field? field, Field customerClass)
    {
        if (field?.Value is not ByClass byClass)
        {
            return field;
        }

        if (checkedNames.Add(byClass))
        {
            foreach (
                Field unknown in byClass.Values.All.Where(each =>
                    !classNames.Contains(each.Name) && !each.At.Reading.HasGivenUp
                )
            )
            {
                unknown.At.Refuse(
                    "there is no such class; "
                        + $"{(model.Has("classes") ? Spelling.Cure(unknown.Name, classNames) : "add it under `classes`.")}"
                );
            }
        }

        return byClass.Values[customerClass.Name];
    }

    private Route[] Routes(Field? next)
    {
        if (next?.Value is not Fields { IsSound: true } chances)
        {
            return next?.Value is string name ? [new Route(IndexOf(name, next.At), 1)] : [];
        }

        double sum = chances.All.Sum(chance => (double)chance.Value!);
        if (sum > 1 + Lists.Rounding)
        {
            next.At.Refuse(
                $"the probabilities sum to {Spelling.Show(sum)}; make them sum to at most 1. The rest leave."
            );
        }

        double scale = Math.Abs(sum - 1) <= Lists.Rounding && (sum > 1 || chances.All.Skip(1).Any()) ? sum : 1;
        return
        [
            .. chances
                .All.Select(chance => new Route(IndexOf(chance.Name, chance.At), (double)chance.Value! / scale))
                .Where(route => route.Probability > 0),
        ];
    }

    private int IndexOf(string station, Place at)
    {
        if (!stationIndex.TryGetValue(station, out int index) && !at.Reading.HasGivenUp)
        {
            at.Refuse(
                $"there is no station `{Spelling.Excerpt(station)}`; "
                    + $"{(model.Has("stations") ? Spelling.Cure(station, stationIndex.Keys) : "add it under `stations`.")}"
            );
        }

        return index;
    }

    private void Visit(int station, int customerClass, Route[][][] routes)
    {
        visits[station, customerClass] = true;
        foreach (Route route in routes[station][customerClass].Where(route => !visits[route.Station, customerClass]))
        {
            Visit(route.Station, customerClass, routes);
        }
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
