using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Running;

/// <summary>A draft that has been read: what every question is about.</summary>
public sealed record Subject(Draft Draft, ScenarioDocument Document, Scenario Scenario)
{
    /// <summary>How its data files stood just before they were read.</summary>
    public required string DataStamp { get; init; }

    /// <exception cref="InputException">A key is at fault, or a data file.</exception>
    public static Subject Read(Folder folder, Draft draft, CancellationToken cancellation)
    {
        if (System.Text.Encoding.UTF8.GetByteCount(draft.Text) > ScenarioFile.MostBytes)
        {
            throw new InputException(ScenarioFile.TooLong);
        }

        ScenarioDocument document = folder.Parse(draft.Text, draft.File).Watched(null, cancellation);
        string stamp = folder.StampOf(document.DataFiles);
        return new(draft, document, document.Read()) { DataStamp = stamp };
    }

    /// <summary>Does some work, and adds its line to any fault that it finds in the scenario.</summary>
    public T Use<T>(Func<Scenario, T> work)
    {
        try
        {
            return work(Scenario);
        }
        catch (InputException refusal)
        {
            throw Document.Locate(refusal);
        }
    }
}
