using System.Globalization;
using QueueSim.Scenarios.Json;

namespace QueueSim.Scenarios.Shapes;

/// <summary>A value that is being read, and where it stands.</summary>
/// <param name="Node">The value.</param>
/// <param name="Key">Its dotted path, within its policy if it has one.</param>
/// <param name="Reading">The reading that it belongs to.</param>
internal sealed record Place(Node Node, string Key, Reading Reading)
{
    public string? Policy { get; init; }

    /// <summary>
    /// Whether a distribution here is one of plain numbers, such as batch sizes, and so takes no units.
    /// </summary>
    public bool IsUnitless { get; init; }

    /// <summary>
    /// Whether a file's column may hold negative values here. Elsewhere they are refused with their line.
    /// </summary>
    public bool MayBeNegative { get; init; }

    /// <summary>Whether the distribution here may give negative values, as no time or count may.</summary>
    public bool IsSigned { get; init; }

    /// <summary>How many distributions enclose it.</summary>
    public int LawDepth { get; init; }

    public Place Child(string name, Node node) =>
        this with
        {
            Node = node,
            Key = (Key.Length > 0 ? Key + "." : "") + Spelling.Excerpt(name),
        };

    public Place Item(int index) => Child(index.ToString(CultureInfo.InvariantCulture), Node.Items[index]);

    /// <summary>Notes a problem here. It gives null, which is what a value that cannot be read becomes.</summary>
    public object? Refuse(string causeAndCure)
    {
        Reading.Report(this, causeAndCure);
        return null;
    }

    public object? Expect(string what) => Refuse($"expected {what}, but found {Node}.");

    /// <summary>An object's members. A name that comes again, in any letter case, is refused.</summary>
    public IEnumerable<Member> DistinctMembers()
    {
        Dictionary<string, Node> seen = new(Spelling.Comparer);
        foreach ((string written, Node value) in Node.Members.TakeWhile(_ => !Reading.HasGivenUp))
        {
            string name = written.Trim();
            if (seen.TryAdd(name, value))
            {
                yield return new Member(name, value);
            }
            else
            {
                string first = seen[name].Line == Node.CommandLine ? "" : $" (first on line {seen[name].Line})";
                Child(name, value)
                    .Refuse($"duplicate key: `{Spelling.Excerpt(name)}` is given twice{first}; keep one.");
            }
        }
    }
}
