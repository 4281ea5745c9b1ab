using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Plotting;

namespace QueueSim.Workbench.Diagrams;

/// <summary>One replication, as the browser plays it.</summary>
/// <param name="Places">The stations' and pools' names.</param>
/// <param name="States">Each is a time, a place's index, and those waiting, busy and unserved there.</param>
/// <param name="Unit">The scenario's unit of time.</param>
/// <param name="UnitSeconds">Its length.</param>
/// <param name="StartSeconds">The time of day at time 0.</param>
public sealed record Playback(
    string[] Places,
    double[][] States,
    string? Unit,
    double? UnitSeconds,
    double? StartSeconds
)
{
    private const int MostChanges = 60_000;
    private const int SteadyCustomers = 10_000;

    public static Playback Of(Simulator simulator, Scenario scenario, int policy)
    {
        scenario = scenario with { Run = scenario.Run with { Customers = SteadyCustomers } };
        IReadOnlyList<Occupancy> states = simulator.Replay(scenario, MostChanges, policy);
        string[] places = [.. states.Select(state => state.Place).Distinct()];
        return new(
            places,
            [
                .. states.Select(state =>
                    new[] { state.Time, Array.IndexOf(places, state.Place), state.Waiting, state.Busy, state.Unserved }
                ),
            ],
            scenario.TimeUnit,
            scenario.TimeUnit is null ? null : 1 / ScenarioText.ParseTime("1s", scenario.TimeUnit),
            scenario.Start?.Time.ToTimeSpan().TotalSeconds
        );
    }
}
