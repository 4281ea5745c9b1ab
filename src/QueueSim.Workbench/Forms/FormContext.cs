using QueueSim.Model;
using QueueSim.Workbench.Editing;

namespace QueueSim.Workbench.Forms;

/// <summary>What every field of the forms is drawn from.</summary>
public sealed class FormContext(Editor editor, IReadOnlyList<InputProblem> faults)
{
    // Beyond this the page would be slow, and the text is the better tool.
    public const int MostEntries = 60;

    private readonly ILookup<JsonPath?, InputProblem> faultsByField = faults.ToLookup(fault =>
        editor.IsReadable ? FaultPlaces.Of(fault, editor.View) : null
    );

    private readonly (JsonPath At, string Reason)? refusal = editor.Refusal;

    public PolicyView View { get; } = editor.View;

    public IEnumerable<string> FaultsAt(JsonPath path) =>
        faultsByField[path]
            .Select(fault => fault.Message)
            .Concat(refusal?.At == path ? [refusal.Value.Reason] : [])
            .Distinct();

    /// <summary>What to suggest in a box.</summary>
    public IEnumerable<string> WordsFor(Choice choice) =>
        choice.Names is { } kind ? Parts.NamesOf(View.Root, kind) : choice.Words;

    /// <summary>The unit of a plain number in a box. One that was typed with its own needs none.</summary>
    public string? UnitOf(Choice choice, string typed) =>
        typed.Any(letter => letter is ':' or '/' || (char.IsLetter(letter) && letter != 'e'))
            ? null
            : (choice.Quantity, View.Root["timeUnit"]?.Text) switch
            {
                (null, _) or (_, null or "") => null,
                ("rate", var unit) => "/" + unit,
                (_, var unit) => unit,
            };

    /// <summary>How a number in a box may be written.</summary>
    public static string SpellingOf(Choice? choice) =>
        choice switch
        {
            { IsListOfNumbers: true } => "Put commas between them. " + SpellingOf(choice.Entries!.Choices[0]),
            { Quantity: "time" } => "A time may have its own unit, as in 90s or 1h 30min.",
            { Quantity: "rate" } => "A rate may have its own unit, as in 200/h.",
            { Quantity: "instant" } => "A time may be on the clock, as in 07:30.",
            _ => "",
        };
}
