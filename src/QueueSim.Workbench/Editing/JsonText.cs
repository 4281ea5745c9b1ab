using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QueueSim.Workbench.Editing;

/// <summary>
/// JSON that is changed in place, so that comments, layout and all that is not touched stay to the letter. Immutable.
/// New values are given as JSON.
/// </summary>
public sealed partial class JsonText(string text)
{
    private static readonly JsonSerializerOptions Plain = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public string Text => text;

    public JsonPart Root => field ??= JsonPart.Parse(text);

    public static string Quote(string words) => JsonSerializer.Serialize(words, Plain);

    /// <summary>What someone typed: a number if it is one, and otherwise a string, such as "90s".</summary>
    public static string Value(string typed) => Number().IsMatch(typed.Trim()) ? typed.Trim() : Quote(typed.Trim());

    public static string ObjectOf(IEnumerable<(string Key, string Json)> members) =>
        string.Join(", ", members.Select(member => $"{Quote(member.Key)}: {member.Json}")) is { Length: > 0 } inside
            ? $"{{ {inside} }}"
            : "{}";

    public string Of(JsonPart part) => text[part.Start..part.End];

    /// <summary>Replaces or adds a value. Objects on the way are made; in a list, a new item goes last.</summary>
    public JsonText Set(JsonPath path, string json) =>
        Root[path] is { } old ? Splice(old.Start, old.End, json)
        : Root[path.Parent] is { IsScalar: false } parent
            ? Append(parent, parent.IsArray ? json : $"{Quote(path.Last)}: {json}")
        : Set(path.Parent, ObjectOf([(path.Last, json)]));

    /// <summary>Gives a list these items, and keeps the comments among those that it has.</summary>
    public JsonText SetItems(JsonPath path, IReadOnlyList<string> items)
    {
        if (Root[path] is not { IsArray: true } list || !Of(list).Contains("//") && !Of(list).Contains("/*"))
        {
            return Set(path, $"[{string.Join(", ", items)}]");
        }

        JsonText changed = this;
        for (int index = list.Children.Count - 1; index >= items.Count; index--)
        {
            changed = changed.Remove(path[index]);
        }

        return items
            .Index()
            .Where(each => each.Index >= list.Children.Count || Of(list.Children[each.Index]) != each.Item)
            .Aggregate(changed, (json, each) => json.Set(path[each.Index], each.Item));
    }

    public JsonText Rename(JsonPath path, string name) =>
        Root[path] is { } part ? Splice(part.Key.Start, part.Key.End, Quote(name)) : this;

    /// <summary>Takes out a value with its key and its comma. Comments beside it stay.</summary>
    public JsonText Remove(JsonPath path)
    {
        if (Root[path] is not { } part)
        {
            return this;
        }

        JsonText rest = part.Comma is { } comma ? Splice(comma, comma + 1, "") : this;
        rest = rest.Cut(part.Key.Start, part.End);
        return part.Comma is null && Root[path.Parent]!.Children is [.., { Comma: { } before }, _]
            ? rest.Splice(before, before + 1, "")
            : rest;
    }

    private JsonText Append(JsonPart parent, string member)
    {
        int close = parent.End - 1;
        if (parent.Children is not [.., var last])
        {
            bool isBlank = string.IsNullOrWhiteSpace(text[(parent.Start + 1)..close]);
            string padded = parent.IsObject ? $" {member} " : member;
            return Splice(parent.Start + 1, isBlank ? close : parent.Start + 1, padded);
        }

        if (LineStart(close) <= last.End)
        {
            return Splice(last.End, last.End, $", {member}");
        }

        // On a line of its own, below any comments that follow the last one.
        int end = text.AsSpan(0, close).TrimEnd().Length;
        string line = text[LineStart(last.Key.Start)..last.Key.Start];
        JsonText added = Splice(end, end, $"\n{line[..^line.TrimStart().Length]}{member}");
        return last.Comma is null ? added.Splice(last.End, last.End, ",") : added;
    }

    /// <summary>Deletes a stretch with the spaces on one side, or with its line if nothing else is on it.</summary>
    private JsonText Cut(int start, int end)
    {
        int before = text.AsSpan(0, start).TrimEnd(" \t").Length;
        int after = text.Length - text.AsSpan(end).TrimStart(" \t").Length;
        return before == LineStart(start) && text[after] == '\n' ? Splice(before, after + 1, "")
            : before == LineStart(start) || text[start - 1] == '[' ? Splice(start, after, "")
            : Splice(before, end, "");
    }

    private int LineStart(int position) => text.AsSpan(0, position).LastIndexOf('\n') + 1;

    private JsonText Splice(int start, int end, string with) => new(text[..start] + with + text[end..]);

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();
}
