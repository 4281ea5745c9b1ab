using System.Globalization;
using System.Text.Json;

namespace QueueSim.Scenarios.Json;

/// <summary>A member of a JSON object.</summary>
internal sealed record Member(string Name, Node Value);

/// <summary>
/// An immutable JSON value that knows its line. Two are equal if they say the same, wherever they stand.
/// </summary>
internal sealed class Node : IEquatable<Node>
{
    /// <summary>The line of a value that was given on the command line.</summary>
    public const int CommandLine = 0;

    private int hash;

    private Node(JsonValueKind kind, int line) => (Kind, Line) = (kind, line);

    public JsonValueKind Kind { get; }

    /// <summary>The line, from 1; for a member of an object, that of its key.</summary>
    public int Line { get; }

    /// <summary>A string's content, or any other scalar as it was written.</summary>
    public string Text { get; private init; } = "";

    public IReadOnlyList<Node> Items { get; private init; } = [];

    public IReadOnlyList<Member> Members { get; private init; } = [];

    public bool IsObject => Kind == JsonValueKind.Object;

    public bool IsArray => Kind == JsonValueKind.Array;

    public bool IsString => Kind == JsonValueKind.String;

    public bool IsNull => Kind == JsonValueKind.Null;

    /// <summary>Whether it is a string or a number. Either may stand for the other where that is plain.</summary>
    public bool IsWord => Kind is JsonValueKind.String or JsonValueKind.Number;

    /// <summary>Whether it, or any part of it, was given on the command line.</summary>
    public bool IsOverridden => Line == CommandLine || Children.Any(child => child.IsOverridden);

    public IEnumerable<Node> Children => IsObject ? Members.Select(member => member.Value) : Items;

    /// <summary>The member of that name, in any letter case.</summary>
    public Node? this[string name] => Members.FirstOrDefault(member => Spelling.Same(member.Name, name))?.Value;

    public static Node Scalar(JsonValueKind kind, string text, int line) => new(kind, line) { Text = text };

    public static Node Array(IReadOnlyList<Node> items, int line) => new(JsonValueKind.Array, line) { Items = items };

    public static Node Object(IReadOnlyList<Member> members, int line) =>
        new(JsonValueKind.Object, line) { Members = members };

    /// <summary>This value and the objects and lists within it, parents first.</summary>
    public IEnumerable<Node> Descendants()
    {
        var pending = new Stack<Node>([this]);
        while (pending.TryPop(out Node? node))
        {
            yield return node;
            foreach (Node child in node.Children.Where(child => child.IsObject || child.IsArray).Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>How a message names it.</summary>
    public override string ToString() =>
        Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => string.Create(CultureInfo.InvariantCulture, $"a list of {Items.Count}"),
            JsonValueKind.String => $"\"{Spelling.Excerpt(Text)}\"",
            _ => Spelling.Excerpt(Text),
        };

    public bool Equals(Node? other) =>
        ReferenceEquals(this, other)
        || (
            other is not null
            && Kind == other.Kind
            && Text == other.Text
            && Items.SequenceEqual(other.Items)
            && Members.SequenceEqual(other.Members)
        );

    public override bool Equals(object? obj) => Equals(obj as Node);

    public override int GetHashCode()
    {
        if (hash == 0)
        {
            hash = Children.Aggregate(HashCode.Combine(Kind, Text), HashCode.Combine);
        }

        return hash;
    }
}
