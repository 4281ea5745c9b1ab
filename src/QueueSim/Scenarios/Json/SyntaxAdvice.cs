using System.Text;
using System.Text.Json;

namespace QueueSim.Scenarios.Json;

/// <summary>Explains a fault in JSON's syntax in a user's terms.</summary>
internal static class SyntaxAdvice
{
    /// <summary>The line, from 1, and the cause and cure of an error that came after the last good token.</summary>
    public static (int Line, string Message) For(
        byte[] json,
        JsonException error,
        JsonTokenType last,
        int consumed,
        int depth
    )
    {
        int line = (int)(error.LineNumber ?? 0);
        int lineStart = 0;
        for (int i = 0; i < line; i++)
        {
            lineStart += json.AsSpan(lineStart).IndexOf((byte)'\n') + 1;
        }

        int position = (int)Math.Min(lineStart + (error.BytePositionInLine ?? 0), json.Length);
        string rest = Encoding.UTF8.GetString(json.AsSpan(position, Math.Min(json.Length - position, 200)));
        string passed = Encoding.UTF8.GetString(json.AsSpan(Math.Min(consumed, position)..position));
        if (string.IsNullOrWhiteSpace(rest) && json.Length - position < 200 && !passed.Contains('"'))
        {
            return (
                line + 1,
                last == JsonTokenType.None
                    ? "there is no JSON here; `queuesim new` prints a scenario to start from."
                    : "the JSON ends too soon; close every { with }, every [ with ] and every /* with */."
            );
        }

        string near = Spelling.Excerpt(rest.Split('\n')[0].Trim());
        string place = near.Length > 0 ? $"at `{near}`" : "at the end of the line";
        bool followsComma = json.AsSpan(0, position).TrimEnd(" \t\n"u8).EndsWith((byte)',');
        string cure =
            error.Message.Contains("Expected a ':'", StringComparison.Ordinal) ? "put a colon after the key."
            : rest.StartsWith("/*", StringComparison.Ordinal) ? "close the comment with */."
            : Cure(rest.FirstOrDefault(), passed, followsComma, last, depth);
        return (line + 1, $"this is not valid JSON {place}; {cure}");
    }

    private static string Cure(char next, string passed, bool followsComma, JsonTokenType last, int depth)
    {
        bool followsValue =
            last
            is not (
                JsonTokenType.None
                or JsonTokenType.StartObject
                or JsonTokenType.StartArray
                or JsonTokenType.PropertyName
            );
        bool isInString = passed.Count(c => c == '"') % 2 == 1;
        return next switch
        {
            _ when isInString && passed.EndsWith('\\') => "write a backslash as \\\\, or use / in a file's path.",
            '\t' when isInString => "write a tab in a text as \\t.",
            _ when isInString => "close the text with \" on the same line.",
            '\'' or '“' or '”' or '„' or '‘' or '’' => "use straight double quotes, as in \"servers\".",
            '#' => "begin a comment with //.",
            > '\u007F' when !char.IsLetter(next) => $"retype the character U+{(int)next:X4} as a plain one.",
            _ when last == JsonTokenType.None => "a scenario is a JSON object, which begins with {.",
            _ when followsValue && depth == 0 => "remove what follows the last }, or the } that came too early.",
            '}' or ']' when followsValue => "close every { with } and every [ with ].",
            _ when followsValue && !followsComma => "put a comma before it.",
            _ when last == JsonTokenType.Number && char.IsAsciiDigit(next) =>
                "write decimals with a point, as in 0.5, and no commas in thousands.",
            ',' or '}' or ']' when string.IsNullOrWhiteSpace(passed.Replace(',', ' ')) =>
                "give the missing value, or remove the extra comma.",
            _ => "put keys, words and times with units in double quotes, as in \"90s\", and write numbers as in 0.5.",
        };
    }
}
