using System.Text;
using System.Text.Json;
using QueueSim.Model;

namespace QueueSim.Scenarios.Json;

/// <summary>
/// Parses JSON with comments and trailing commas into nodes. Duplicate keys are kept, for the reader to refuse.
/// </summary>
internal sealed class NodeParser
{
    private static readonly JsonReaderOptions Options = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        MaxDepth = Limits.JsonDepth + 1,
    };

    private readonly byte[] bytes;
    private readonly string? file;
    private readonly bool isFromCommandLine;
    private int scanned;
    private int line = 1;
    private int values;

    private NodeParser(string json, string? file, bool isFromCommandLine)
    {
        bytes = Encoding.UTF8.GetBytes(
            json.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n").Replace('\r', '\n')
        );
        Comments.Blank(bytes);
        (this.file, this.isFromCommandLine) = (file, isFromCommandLine);
    }

    /// <exception cref="InputException">The text is not JSON, or is past a limit.</exception>
    public static Node Parse(string json, string? file) => new NodeParser(json, file, isFromCommandLine: false).Parse();

    /// <summary>A value from the command line: JSON, or else a bare word.</summary>
    public static Node ParseValue(string text)
    {
        try
        {
            return new NodeParser(text, null, isFromCommandLine: true).Parse();
        }
        catch (InputException) when (text.TrimStart() is not ['{' or '[' or '"', ..])
        {
            return Node.Scalar(JsonValueKind.String, text.Trim(), Node.CommandLine);
        }
    }

    private Node Parse()
    {
        var reader = new Utf8JsonReader(bytes, Options);
        try
        {
            reader.Read();
            Node root = Value(ref reader, LineOf(reader));
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            (line, string message) = SyntaxAdvice.For(
                bytes,
                error,
                reader.TokenType,
                (int)reader.BytesConsumed,
                reader.CurrentDepth
            );
            throw Refusal(message);
        }
        catch (InvalidOperationException)
        {
            throw Refusal("a \\u escape gives only half a character; write the character itself.");
        }
    }

    private Node Value(ref Utf8JsonReader reader, int at)
    {
        if (++values > Limits.JsonValues)
        {
            throw Refusal(
                $"there are more than {Spelling.Show(Limits.JsonValues)} values, which is the limit; "
                    + "put long lists in a CSV file, and name it with `file` and `column`."
            );
        }

        if (reader.CurrentDepth >= Limits.JsonDepth)
        {
            throw Refusal($"values are nested more than {Limits.JsonDepth} deep, which is the limit; flatten them.");
        }

        return reader.TokenType switch
        {
            JsonTokenType.StartObject => Node.Object(Members(ref reader), at),
            JsonTokenType.StartArray => Node.Array(Items(ref reader), at),
            JsonTokenType.String => Node.Scalar(JsonValueKind.String, reader.GetString()!, at),
            JsonTokenType.Number => Node.Scalar(JsonValueKind.Number, Encoding.ASCII.GetString(reader.ValueSpan), at),
            JsonTokenType.True => Node.Scalar(JsonValueKind.True, "true", at),
            JsonTokenType.False => Node.Scalar(JsonValueKind.False, "false", at),
            _ => Node.Scalar(JsonValueKind.Null, "null", at),
        };
    }

    private List<Member> Members(ref Utf8JsonReader reader)
    {
        List<Member> members = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndObject)
        {
            (string name, int at) = (reader.GetString()!, LineOf(reader));
            reader.Read();
            members.Add(new Member(name, Value(ref reader, at)));
        }

        return members;
    }

    private List<Node> Items(ref Utf8JsonReader reader)
    {
        List<Node> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(Value(ref reader, LineOf(reader)));
        }

        return items;
    }

    private int LineOf(in Utf8JsonReader reader)
    {
        int start = (int)reader.TokenStartIndex;
        line += bytes.AsSpan(scanned, start - scanned).Count((byte)'\n');
        scanned = start;
        return isFromCommandLine ? Node.CommandLine : line;
    }

    private InputException Refusal(string message) =>
        new([new InputProblem(message) { File = file, Line = isFromCommandLine ? null : line }]);
}
