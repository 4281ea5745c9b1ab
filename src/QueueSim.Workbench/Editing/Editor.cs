using System.Diagnostics;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Editing;

/// <summary>One tab's scenario. The text is the one truth: the forms are drawn from it, and change it.</summary>
public sealed class Editor(Folder folder)
{
    // Keystrokes in one box with no longer pause than this are undone together.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1.5);

    private (string? Box, long At) lastTyped;
    private string? hashOnDisk;

    public event Action? Changed;

    /// <summary>Null until a scenario is opened.</summary>
    public Draft? Draft { get; private set; }

    /// <summary>Counts the scenarios that have been opened, so that nothing of one is shown with the next.</summary>
    public int Opened { get; private set; }

    /// <summary>The last text that was a JSON object, as the chosen policy sees it.</summary>
    public PolicyView View { get; private set; } = new(new("{}"), null);

    /// <summary>Whether the forms show the present text, and so may change it.</summary>
    public bool IsReadable => View.Json.Text == Draft?.Text;

    /// <summary>Whether the file, when last looked at, was not as this tab had read or written it.</summary>
    public bool IsChangedOnDisk => Draft?.Saved is { } saved && saved.Hash != hashOnDisk;

    /// <summary>Whether the file holds the present text.</summary>
    public bool IsSaved => Draft is { IsSaved: true } && !IsChangedOnDisk;

    /// <summary>Why what was last typed was not taken, if it was not.</summary>
    public (JsonPath At, string Reason)? Refusal { get; private set; }

    public void Open(Draft draft, int? policy = null)
    {
        (Opened, View, hashOnDisk) = (Opened + 1, new(new("{}"), null), HashOnDisk(draft));
        Show(draft, policy);
    }

    /// <exception cref="InputException">The file cannot be read.</exception>
    public void Open(string file)
    {
        var saved = ScenarioFile.Read(folder, file);
        Open(new Draft(file, saved.Text, saved));
    }

    /// <summary>Opens a scenario that is in no file yet.</summary>
    public void OpenUnsaved(string name, string text, bool isExample = false) =>
        Open(new Draft(FileNames.Free(folder, name), text, null) { IsExample = isExample });

    public void Choose(int? policy) => Show(Draft!, policy);

    public void Undo() => Show(Draft!.Undo(), View.Policy);

    public void Redo() => Show(Draft!.Redo(), View.Policy);

    /// <summary>Makes a change from the forms; with a box, one that is being typed there.</summary>
    public void Change(Func<PolicyView, PolicyView> change, string? box = null)
    {
        if (IsReadable)
        {
            PolicyView changed = change(View);
            Replace(changed.Json.Text, box, changed.Policy);
        }
    }

    public void Retype(string text) => Replace(text, "json", View.Policy);

    public void Refuse(JsonPath at, string reason) => Show(Draft!, View.Policy, (at, reason));

    public void LookAtDisk()
    {
        if (Draft is not null && HashOnDisk(Draft) is var hash && hash != hashOnDisk)
        {
            hashOnDisk = hash;
            Changed?.Invoke();
        }
    }

    /// <summary>False if the file has changed since it was read, or if a new name is taken.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public bool Save(string file)
    {
        if (
            ScenarioFile.Write(folder, file, Draft!.ToBytes(), file == Draft.File ? Draft.Saved : null) is not { } saved
        )
        {
            return false;
        }

        hashOnDisk = saved.Hash;
        Show(Draft with { File = file, Saved = saved }, View.Policy);
        return true;
    }

    /// <summary>Takes the text that is on disk now, as a step that can be undone.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public void Revert()
    {
        var saved = ScenarioFile.Read(folder, Draft!.File);
        hashOnDisk = saved.Hash;
        Show(Draft.Edit(saved.Text) with { Saved = saved }, View.Policy);
    }

    private void Replace(string text, string? box, int? policy)
    {
        bool continues = box is not null && box == lastTyped.Box && Stopwatch.GetElapsedTime(lastTyped.At) < Pause;
        Show(Draft!.Edit(text, continues), policy);
        lastTyped = (box, Stopwatch.GetTimestamp());
    }

    private string? HashOnDisk(Draft draft)
    {
        try
        {
            return draft.Saved is null ? null : ScenarioFile.Read(folder, draft.File).Hash;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private void Show(Draft draft, int? policy, (JsonPath, string)? refusal = null)
    {
        (Draft, Refusal, lastTyped) = (draft, refusal, default);
        View = new(AsObject(draft.Text) ?? View.Json, policy);
        Changed?.Invoke();
    }

    private static JsonText? AsObject(string text)
    {
        try
        {
            ScenarioDocument.Parse(text);
            return new JsonText(text) is { Root.IsObject: true } json ? json : null;
        }
        catch (InputException)
        {
            // The live run meets the same fault, and reports it.
            return null;
        }
    }
}
