using System.Text.RegularExpressions;

namespace QueueSim.Workbench.Editing;

/// <summary>What a box of the page holds.</summary>
public enum BoxKind
{
    /// <summary>The whole scenario.</summary>
    Json,

    /// <summary>A string.</summary>
    Text,

    /// <summary>A number, perhaps with a unit.</summary>
    Value,

    /// <summary>Several of those.</summary>
    Values,

    /// <summary>The key of a map.</summary>
    Key,
}

/// <summary>Turns what was typed in a box into a change of the scenario.</summary>
public static partial class Typing
{
    public static void Type(this Editor editor, BoxKind kind, JsonPath path, string typed)
    {
        if (kind == BoxKind.Json)
        {
            editor.Retype(typed);
        }
        else if (kind == BoxKind.Key && WhyNotNamed(editor.View, path, typed.Trim()) is { } reason)
        {
            editor.Refuse(path, reason);
        }
        else
        {
            editor.Change(view => Apply(view, kind, path, typed), $"{kind}{path}");
        }
    }

    private static PolicyView Apply(PolicyView view, BoxKind kind, JsonPath path, string typed) =>
        kind switch
        {
            BoxKind.Key => Rename(view, path, typed.Trim()),
            BoxKind.Values => view.SetItems(path, [.. ItemsOf(typed).Select(JsonText.Value)]),

            // Null counts as left out, and keeps the box in its place.
            _ when string.IsNullOrWhiteSpace(typed) => view.Set(path, "null"),
            _ => view.Set(path, kind == BoxKind.Text ? JsonText.Quote(typed) : JsonText.Value(typed)),
        };

    /// <summary>A name that is taken would make two parts one, in the routes or in the measures.</summary>
    private static string? WhyNotNamed(PolicyView view, JsonPath path, string name)
    {
        bool isPart = Parts.KindAt(path) is not null;
        return name.Length == 0 ? "It needs a name."
            : JsonPath.Same(name, path.Last) ? null
            : isPart && name.AsSpan().ContainsAny(",[]") ? "A measure could not name it with a comma or a bracket."
            : view.Root[path.Parent[name]] is not null || (isPart && Parts.IsTaken(view, name))
                ? $"The name \"{name}\" is taken. Choose another."
            : null;
    }

    private static PolicyView Rename(PolicyView view, JsonPath path, string name) =>
        view.Root[path] is null ? view
        : Parts.KindAt(path) is { } kind ? Parts.Rename(view, kind, path.Last, name)
        : view.Rename(path, name);

    /// <summary>
    /// A comma between digits parts items only if nothing else does. Otherwise it may be a decimal comma, and is left
    /// for the reader to refuse.
    /// </summary>
    private static IEnumerable<string> ItemsOf(string typed) =>
        (Separator().Split(typed.Trim()) is [_, _, ..] items ? items : typed.Split(',')).Where(item =>
            !string.IsNullOrWhiteSpace(item)
        );

    // Tabs and lines come with cells that are pasted from a spreadsheet.
    [GeneratedRegex(@"[;\t\r\n]|(?<!\d),|,(?=\D)")]
    private static partial Regex Separator();
}
