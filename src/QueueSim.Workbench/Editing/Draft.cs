using System.Collections.Immutable;
using System.Text;
using System.Text.Json.Serialization;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Editing;

/// <summary>A scenario that is being edited, with its history.</summary>
/// <param name="File">Its path from the folder; until it is saved, the one to suggest.</param>
/// <param name="Text">Its text now.</param>
/// <param name="Saved">What was last on disk; null if it has never been there.</param>
public sealed record Draft(string File, string Text, ScenarioFile? Saved)
{
    // The browser's storage must hold all of it.
    private const int MostSteps = 200;
    private const int MostCharactersOfHistory = 1_000_000;

    public ImmutableList<string> Past { get; init; } = [];

    public ImmutableList<string> Future { get; init; } = [];

    public bool IsExample { get; init; }

    [JsonIgnore]
    public bool IsSaved => Text == Saved?.Text;

    /// <summary>Whether closing it would lose the user's work. An example that is untouched is none.</summary>
    [JsonIgnore]
    public bool HasEdits => !IsSaved && !(IsExample && Saved is null && Past.IsEmpty);

    /// <summary>As a file, with the line ends that it came with.</summary>
    public byte[] ToBytes() => Encoding.UTF8.GetBytes(Text.Replace("\n", Saved?.NewLine ?? "\n"));

    /// <summary>A change that <paramref name="continues"/> the last one is undone together with it.</summary>
    public Draft Edit(string text, bool continues = false)
    {
        int steps = Math.Min(MostSteps, MostCharactersOfHistory / Math.Max(1, Text.Length));
        ImmutableList<string> past = continues && !Past.IsEmpty ? Past : [.. Past.Add(Text).TakeLast(steps)];
        return text == Text ? this : this with { Text = text, Past = past, Future = [] };
    }

    public Draft Undo() =>
        Past.IsEmpty
            ? this
            : this with
            {
                Text = Past[^1],
                Past = Past.RemoveAt(Past.Count - 1),
                Future = Future.Add(Text),
            };

    public Draft Redo() =>
        Future.IsEmpty
            ? this
            : this with
            {
                Text = Future[^1],
                Past = Past.Add(Text),
                Future = Future.RemoveAt(Future.Count - 1),
            };
}
