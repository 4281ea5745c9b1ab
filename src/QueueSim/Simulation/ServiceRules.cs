using QueueSim.Model;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;

namespace QueueSim.Simulation;

/// <summary>The disciplines and dispatch rules that scenarios can name.</summary>
internal sealed class ServiceRules
{
    public const string Shared = "shared";

    private readonly Discipline[] disciplines;
    private readonly IDispatchRule[] dispatchRules;

    public ServiceRules(IEnumerable<Discipline> disciplines, IEnumerable<IDispatchRule> dispatchRules)
    {
        (this.disciplines, this.dispatchRules) = ([.. disciplines], [.. dispatchRules]);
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
    ];

    public IReadOnlyList<string> DisciplineNames { get; }

    public IReadOnlyList<string> DispatchNames { get; }

    /// <summary>Refuses a model that names a rule which is not here.</summary>
    public void Check(QueueModel model)
    {
        foreach (var station in model.Stations)
        {
            DispatchOf(station);
            if (DisciplineOf(station) is RankedDiscipline { Preempts: true } && station.UsesPools())
            {
                throw new InputException(
                    $"\"{station.Discipline}\" interrupts services, which a station that uses pools cannot. "
                        + "Use another discipline.",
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
