using QueueSim.Model;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Resources;

/// <summary>Gives resources their crews, and those their rules.</summary>
internal sealed class CrewBuilder(PathContext context, QueueModel model, PathInputs inputs)
{
    private readonly ServerGroup[] groups = model.Groups();
    private readonly Dictionary<string, (UnitDraws, UnitDraws)> draws = [];

    public List<DemandRule> DemandRules { get; } = [];

    public void AddTo(SharedPool pool)
    {
        Add(pool, groups[model.Stations.Count + pool.Index], pool.Index, firstServer: 0);
        (pool.Crew!.Scaling as DemandRule)?.Demand = pool.Demand;
    }

    /// <summary>For a station's own servers, or for the server of one of its lines.</summary>
    public void AddTo(Resource own, int station, int line) => Add(own, groups[station], station, line);

    private void Add(Resource resource, ServerGroup group, int place, int firstServer)
    {
        var crew = resource.Crew = new(context, resource, place);
        crew.Scaling = ScalingRule.For(context, crew, group, inputs);
        if (crew.Scaling is DemandRule rule)
        {
            DemandRules.Add(rule);
        }

        if (group.Breakdowns is { } breakdowns)
        {
            draws.TryAdd(
                group.Name,
                (
                    new(inputs, Purpose.Uptime, group.Name, breakdowns.Uptime),
                    new(inputs, Purpose.Repair, group.Name, breakdowns.Repair)
                )
            );
            var repairs =
                breakdowns.RepairedBy is { } index && context.Allocator.Pools[index] is var pool
                    ? pool.Repairs ??= new(context, pool, model.Pools[index].Speed)
                    : null;
            crew.Breakdowns = new(context, crew, breakdowns.Clock, draws[group.Name], firstServer, repairs);
        }
    }
}
