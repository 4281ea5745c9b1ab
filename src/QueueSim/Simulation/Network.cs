using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;
using QueueSim.Theory.Checks;

namespace QueueSim.Simulation;

/// <summary>A model compiled into the calendar's parts. Those that it has no use for are null.</summary>
internal sealed class Network
{
    private readonly PathContext context;
    private readonly QueueModel model;
    private readonly ServiceRules rules;
    private readonly PathInputs inputs;
    private readonly Router router;
    private readonly CrewBuilder crews;
    private readonly List<StagedActivity> bulkServices = [];

    public Network(PathContext context, QueueModel model, ServiceRules rules, PathInputs inputs, Router router)
    {
        (this.context, this.model, this.rules, this.inputs, this.router) = (context, model, rules, inputs, router);
        var features = ModelFeatures.Of(model);

        // Otherwise a visit is the whole stay.
        Journeys = features.IsWithin(ModelFeatures.AnyWhatIf | (ModelFeatures.Classic & ~Features.Network))
            ? null
            : new(context);
        context.Allocator.Pools = [.. model.Pools.Select((_, index) => new SharedPool(context, model, index))];
        crews = new(context, model, inputs);
        foreach (var pool in context.Allocator.Pools.Where(pool => model.TellsUnitsApart(pool.Index)))
        {
            crews.AddTo(pool);
        }

        Stations = [.. model.Stations.Select((_, index) => StationOf(index))];
        LastLoads = bulkServices.Count > 0 ? new(Stations, [.. bulkServices]) : null;
        DemandRules = [.. crews.DemandRules];
        if (Journeys is not null)
        {
            Steps = new(model, Stations, inputs);
            Blocking = features.HasAny(Features.Blocking) ? new(context, Stations) : null;
            Holdings = features.HasAny(Features.Needs | Features.HeldUnits) ? new(model, Stations, Journeys) : null;
            Deadlocks = features.HasAny(Features.Blocking | Features.HeldUnits) ? new(context, model, this) : null;
        }

        Uses =
            Stations.Aggregate(Steps?.Uses ?? Parts.None, (uses, station) => uses | station.Uses)
            | Parts.Network.When(Journeys is not null)
            | Parts.Blocking.When(Blocking is not null)
            // Jobs that are withdrawn leave their lines as the impatient do.
            | (Parts.Flows | Parts.Patience).When(features.HasAny(ModelFeatures.AnyFlows))
            | (Parts.Stages | Parts.Pools).When(features.HasAny(Features.Breakdowns | Features.Scaling))
            | Parts.Claims.When(Holdings is not null && features.HasAny(ModelFeatures.AnyFlows))
            | Parts.Shifts.When(Array.Exists(context.Allocator.Pools, pool => pool.Shifts is not null));
    }

    public Parts Uses { get; }

    public StationNode[] Stations { get; }

    public Journeys? Journeys { get; }

    public StepTable? Steps { get; }

    public Blocking? Blocking { get; }

    public Holdings? Holdings { get; }

    public DeadlockSearch? Deadlocks { get; }

    public LastLoads? LastLoads { get; }

    public DemandRule[] DemandRules { get; }

    public void Begin()
    {
        Steps?.Begin();
        Blocking?.Begin();
        foreach (var station in Stations)
        {
            station.Begin();
        }

        foreach (var pool in context.Allocator.Pools)
        {
            pool.Begin();
            pool.Shifts?.Begin();
            pool.Repairs?.Begin();
        }
    }

    /// <summary>The refusal of a path on which a job keeps coming back to a station, and is never served.</summary>
    public InputException EndlessRound(int station)
    {
        Deadlocks?.Run(isLast: false);
        return new(
            FormattableString.Invariant(
                $"At time {context.Now:G6} a customer is still going round through ifAbandoned, "
            ) + "and may never be served. Give it more patience than any pool's after, or end the ring.",
            new Findings(model).StationKey(station, "ifAbandoned")
        );
    }

    /// <summary>The same for one that retries.</summary>
    public InputException EndlessRetries(int station)
    {
        Deadlocks?.Run(isLast: false);
        return new(
            FormattableString.Invariant(
                $"At time {context.Now:G6} a customer has retried {Router.MostUnserved:N0} times, "
            ) + "and may never be served. Give a longer delay, or limit the attempts.",
            new Findings(model).StationKey(station, "retry")
        );
    }

    private StationNode StationOf(int index)
    {
        var station = model.Stations[index];
        int servers = station.Servers.Counts[0];
        var lines =
            rules.DispatchOf(station) is { } rule && servers > 0
                ? new SeparateLines(context, rule, inputs.Open(new(Purpose.Dispatch, station: station.Name)), servers)
                : null;
        var (discipline, staffing) = (rules.DisciplineOf(station), lines is null ? station.Servers : Servers.Fixed(1));
        var order = inputs.Open(new(Purpose.Order, station: station.Name));
        double[] priorities = [.. model.Classes.Select(customerClass => customerClass.Priority)];
        bool hasPatience = station.ByClass.Any(treatment => treatment.Patience is not null);
        var setups = JobDraws.ByClass(inputs, Purpose.Setup, model, index, _ => station.Setup);
        var activities = new Activity[lines is null ? 1 : servers];
        for (int line = 0; line < activities.Length; line++)
        {
            var own = station.HasOwnServers() ? new Resource(staffing) : null;
            if (station.TellsServersApart())
            {
                crews.AddTo(own!, index, line);
            }

            activities[line] = discipline.SharesServers
                ? new SharingActivity(context, index, own!, station.Concurrency, router.Complete)
                : QueuedActivityOf(
                    index,
                    own,
                    new(context, discipline, order, priorities),
                    hasPatience,
                    discipline,
                    setups
                );
        }

        return new(context, model, index, inputs, activities, lines, router.Unblock)
        {
            Timeouts = station.Timeout is null ? null : new(context, model, index, inputs, Journeys!, router.TimeOut),
        };
    }

    private QueuedActivity QueuedActivityOf(
        int index,
        Resource? own,
        JobQueue queue,
        bool hasPatience,
        Discipline discipline,
        JobDraws?[]? setups
    )
    {
        var (station, allocator) = (model.Stations[index], context.Allocator);
        bool hasStages = model.HasStages(station);
        if (!station.UsesPools() && !hasStages)
        {
            var preemption = discipline is RankedDiscipline { Preempts: true } ranked
                ? new Preemption(context, ranked)
                : null;
            return new OwnServersActivity(context, index, own!, queue, hasPatience, preemption);
        }

        var demand = new Demand(model, station, own, allocator.Pools);
        var pooled = hasStages
            ? new StagedActivity(context, station, index, own, queue, hasPatience, demand, Journeys!, setups)
            : new PooledActivity(context, index, own, queue, hasPatience, demand, Journeys!);
        if (own is not null && station.UsesPools() && (own.Servers.Interrupts || hasStages))
        {
            allocator.Resumers = [.. allocator.Resumers, pooled];
        }

        if (station.ServeTogether is { Min: > 1 })
        {
            bulkServices.Add((StagedActivity)pooled);
        }

        return pooled;
    }
}
