using QueueSim.Model;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;
using QueueSim.Theory.Checks;

namespace QueueSim.Simulation;

/// <summary>The disciplines and dispatch rules that scenarios can name.</summary>
internal sealed class ServiceRules
{
    public const string Shared = "shared";

    private static readonly Discipline InTurns = new FirstInFirstOut("roundRobin");

    private readonly Discipline[] disciplines;
    private readonly IDispatchRule[] dispatchRules;

    public ServiceRules(IEnumerable<Discipline> disciplines, IEnumerable<IDispatchRule> dispatchRules)
    {
        // A plug-in that had this name before it was built in keeps it.
        Discipline[] all = [.. disciplines];
        bool isTaken = Array.Exists(all, each => each != InTurns && each.Name == InTurns.Name);
        (this.disciplines, this.dispatchRules) = (
            Array.FindAll(all, each => each != InTurns || !isTaken),
            [.. dispatchRules]
        );
        DisciplineNames = Array.ConvertAll(this.disciplines, discipline => discipline.Name);
        DispatchNames = [Shared, .. Array.ConvertAll(this.dispatchRules, rule => rule.Name)];

        // Formulas and estimators trust what the built-in names mean.
        if (
            DisciplineNames.Distinct().Count() < DisciplineNames.Count
            || DispatchNames.Distinct().Count() < DispatchNames.Count
        )
        {
            throw new ArgumentException("Two disciplines, or two dispatch rules, have the same name.");
        }
    }

    public static IReadOnlyList<Discipline> BuiltInDisciplines { get; } =
    [
        new FirstInFirstOut(),
        new LastInFirstOut(),
        new ServiceInRandomOrder(),
        new ShortestJobFirst(),
        new LongestJobFirst(),
        new OrderByPriority(preempts: false),
        new ShortestRemainingTime(),
        new OrderByPriority(preempts: true),
        new ProcessorSharing(),
        InTurns,
    ];

    public IReadOnlyList<string> DisciplineNames { get; }

    public IReadOnlyList<string> DispatchNames { get; }

    /// <summary>Refuses a model that names a rule which is not here.</summary>
    public void Check(QueueModel model)
    {
        foreach (var (index, station) in model.Stations.Index())
        {
            DispatchOf(station);
            if (DisciplineOf(station) == InTurns && station.Quantum is null)
            {
                throw new InputException(
                    "\"roundRobin\" needs a quantum: the most service in one turn. Add it.",
                    new Findings(model).StationKey(index, "discipline")
                );
            }

            if (
                DisciplineOf(station) is RankedDiscipline { Preempts: true }
                && (station.UsesPools() || model.HasStages(station))
            )
            {
                throw new InputException(
                    $"\"{station.Discipline}\" interrupts services, which a station cannot that has pools, "
                        + "breakdowns, set-ups, loads or scaling. Use another discipline.",
                    "discipline"
                );
            }
        }
    }

    public Discipline DisciplineOf(Station station) =>
        Array.Find(disciplines, discipline => discipline.Name == station.Discipline)
        ?? throw new InputException(
            $"There is no discipline \"{station.Discipline}\". Use one of {string.Join(", ", DisciplineNames)}.",
            "discipline"
        );

    /// <summary>Null where there is one line.</summary>
    public IDispatchRule? DispatchOf(Station station) =>
        station.Dispatch == Shared
            ? null
            : Array.Find(dispatchRules, rule => rule.Name == station.Dispatch)
                ?? throw new InputException(
                    $"There is no dispatch rule \"{station.Dispatch}\". Use one of {string.Join(", ", DispatchNames)}.",
                    "dispatch"
                );
}
