using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace QueueSim.Scenarios.Shapes;

/// <summary>The shapes of words and of plain numbers.</summary>
internal static class Scalars
{
    public static Shape Text { get; } =
        new(
            at => at.Node.IsWord ? at.Node.Text : at.Expect("text in double quotes"),
            _ => new JsonObject { ["type"] = "string" }
        );

    /// <summary>The name of a policy, a station or a class.</summary>
    public static Shape Name { get; } = Text.Then<string>((name, at) => CheckName(name.Trim(), at));

    /// <summary>True or false.</summary>
    public static Shape Switch { get; } =
        new(
            at => bool.TryParse(at.Node.Text, out bool value) ? value : at.Expect("true or false"),
            _ => new JsonObject { ["type"] = "boolean" }
        );

    public static Shape Probability { get; } = Number(Bounds.Probability);

    /// <summary>A number, as a double.</summary>
    public static Shape Number(Bounds bounds) =>
        new(
            at =>
                at.Node.IsWord && Units.TryParseNumber(at.Node.Text, out double number)
                    ? bounds.Check(number, at)
                    : at.Expect("a number, as in 0.5"),
            _ => bounds.Schema("number")
        );

    /// <summary>A whole number, as a long. It may be written as 1e6 or 2.0.</summary>
    public static Shape Whole(long least, long most, string expected = "a whole number") =>
        new(
            at =>
            {
                if (
                    !at.Node.IsWord
                    || !Units.TryParseNumber(at.Node.Text, out double rounded)
                    || Math.Floor(rounded) != rounded
                )
                {
                    return at.Expect(expected);
                }

                // A double would lose the last digits of a seed.
                decimal number = decimal.TryParse(
                    at.Node.Text,
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out decimal exact
                )
                    ? exact
                    : Math.Sign(rounded) * decimal.MaxValue;
                return number < least ? at.Refuse($"{at.Node} is too small; give at least {Spelling.Show(least)}.")
                    : number > most ? at.Refuse($"{at.Node} is past the limit; give at most {Spelling.Show(most)}.")
                    : (long)number;
            },
            _ => new JsonObject
            {
                ["type"] = "integer",
                ["minimum"] = least,
                ["maximum"] = most,
            }
        );

    /// <summary>One of some words, in any letter case, as it is properly spelt.</summary>
    public static Shape Word(params string[] words) => Word(_ => words, words);

    /// <summary>One of some words that depend on the reading. The schema lists the usual ones.</summary>
    public static Shape Word(Func<Place, IEnumerable<string>> known, IEnumerable<string> usual) =>
        new(
            at =>
                Spelling.Find(at.Node.Text, known(at))
                ?? at.Refuse($"{at.Node} is not known here; {Spelling.Cure(at.Node.Text, known(at))}"),
            _ => new JsonObject { ["enum"] = Strings(usual) }
        );

    /// <summary>One of an enumeration's names, in camel case.</summary>
    public static Shape Word<T>()
        where T : struct, Enum =>
        Word([.. Enum.GetNames<T>().Select(JsonNamingPolicy.CamelCase.ConvertName)])
            .Then<string>((word, _) => Enum.Parse<T>(word, ignoreCase: true));

    public static object? CheckName(string name, Place at) =>
        name.Length == 0 ? at.Refuse("the name is empty; give one.")
        : name.Length > Limits.NameLength
            ? at.Refuse($"the name is longer than the limit of {Limits.NameLength} characters; shorten it.")
        : name.Any(char.IsControl) ? at.Refuse("the name holds a line break or another control character; remove it.")
        : name;

    public static JsonArray Strings(IEnumerable<string> words) =>
        new([.. words.Select(word => JsonValue.Create(word))]);
}
