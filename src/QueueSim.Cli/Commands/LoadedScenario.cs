using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Cli.Commands;

/// <summary>A scenario and the document that it came from.</summary>
internal sealed record LoadedScenario(ScenarioDocument Document, Scenario Scenario)
{
    /// <summary>Works on the scenario, and adds the file and line to any problem that the work finds in it.</summary>
    public T Use<T>(Func<Scenario, T> work)
    {
        try
        {
            return work(Scenario);
        }
        catch (InputException error)
        {
            throw Document.Locate(error);
        }
    }
}
