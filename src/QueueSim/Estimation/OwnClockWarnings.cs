using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Disciplines;
using QueueSim.Theory;

namespace QueueSim.Estimation;

/// <summary>
/// Every chain of a steady state starts at time 0. Unless the model has a period, nothing makes one long enough to go
/// round a cycle that only the user's code knows of.
/// </summary>
internal static class OwnClockWarnings
{
    /// <summary>Ask once the run is over.</summary>
    public static IEnumerable<Warning> Of(Scenario scenario, ServiceRules rules) =>
        scenario
            .Policies.Select(policy => policy.Model)
            .Where(model => model.Horizon is SteadyState && Traffic.Of(model).Period is null)
            .SelectMany(model => Readers(model, scenario.Measures, rules))
            .Distinct()
            .Select(reader => new Warning(
                "own-clock",
                $"{reader} reads the clock, but this steady state has no period, and each of its chains starts at time "
                    + "0 and may be short. That is harmless if only the time between events matters. For a time of day "
                    + "the estimates are wrong: give a horizon, or an arrival rate whose period is the whole cycle."
            ));

    private static IEnumerable<string> Readers(QueueModel model, IEnumerable<Measure> measures, ServiceRules rules)
    {
        static bool Reads(object? owner) => owner is not null && ClockUse.Of(owner).IsRead;
        var picks = model
            .Classes.Select(customers => customers.EntryPick)
            .Concat(model.Stations.SelectMany(station => station.ByClass).Select(treatment => treatment.NextPick));
        return
        [
            .. picks.Where(pick => Reads(pick?.Own)).Select(pick => $"The routing rule {pick!.Own!.GetType().Name}"),
            .. model
                .Stations.Where(station => Reads(rules.DispatchOf(station)))
                .Select(station => $"The dispatch rule \"{station.Dispatch}\""),
            .. model
                .Stations.Where(station => TakesTime(rules.DisciplineOf(station)))
                .Select(station => $"The discipline \"{station.Discipline}\""),
            .. measures.Where(measure => Reads(measure.Definition)).Select(measure => $"The measure {measure.Name}"),
        ];
    }

    // A line is handed a bare number, so its reading cannot be seen; but it need not ask for one.
    private static bool TakesTime(Discipline discipline) =>
        !ServiceRules.BuiltInDisciplines.Contains(discipline)
        && discipline
            .CreateLine(new RandomStream(0))
            .GetType()
            .GetInterfaceMap(typeof(IWaitingLine))
            .TargetMethods.Any(method =>
                method.DeclaringType != typeof(IWaitingLine)
                && method.GetParameters() is [var only]
                && only.ParameterType == typeof(double)
            );
}
