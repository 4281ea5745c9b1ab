using System.Globalization;
using System.Text.RegularExpressions;

namespace QueueSim.Workbench.Editing;

/// <summary>Adds, renames and removes stations, classes and pools, together with whatever names them.</summary>
public static partial class Parts
{
    public const string Stations = "stations";
    public const string Classes = "classes";
    public const string Pools = "pools";

    private const string AnyTime = """{ "type": "exponential", "mean": 1 }""";

    public static IReadOnlyList<string> Kinds { get; } = [Stations, Classes, Pools];

    public static string NounOf(string kind) => kind == Classes ? "class" : kind[..^1];

    /// <summary>The kind of part that a path leads to, if it leads to one.</summary>
    public static string? KindAt(JsonPath path) =>
        path.Steps is [var key, _] ? Kinds.FirstOrDefault(kind => JsonPath.Same(kind, key)) : null;

    public static IEnumerable<string> NamesOf(JsonPart root, string kind) =>
        root[kind]?.Children.Where(part => !part.IsNull).Select(part => part.Name) ?? [];

    /// <summary>Whether a part of any kind has this name, in any policy.</summary>
    public static bool IsTaken(PolicyView view, string name) =>
        (view.Json.Root[PolicyView.PoliciesPath]?.Children ?? [])
            .Append(view.Json.Root)
            .Any(model => Kinds.Any(kind => model[kind]?[name] is not null));

    /// <summary>A new part, like the last of its kind. A new station comes at the end of the way through.</summary>
    public static (PolicyView View, JsonPath Path) Add(PolicyView view, string kind)
    {
        var all = new JsonPath(kind);
        if (kind != Pools && !NamesOf(view.Root, kind).Any())
        {
            // The one that the top level describes needs a name now.
            view = view.Set(all, $"{{\n    \"{NounOf(kind)} 1\": {{}}\n  }}");
        }

        string[] names = [.. NamesOf(view.Root, kind)];
        string name = Enumerable
            .Range(names.Length + 1, int.MaxValue / 2)
            .Select(number => $"{NounOf(kind)} {number}")
            .First(free => !IsTaken(view, free));
        (string, string) Like(string key, string otherwise) =>
            names.Select(each => view.Root[all[each][key]]).Prepend(view.Root[key]).LastOrDefault(IsGiven) is { } part
                ? (key, view.Json.Of(part))
                : (key, otherwise);
        (string, string)[] keys = kind switch
        {
            Stations => [Like("service", AnyTime), Like("servers", "1")],
            Classes => [Like("arrivals", """{ "type": "poisson", "rate": 0.1 }""")],
            _ => [("servers", "1")],
        };
        view = view.Set(all[name], JsonText.ObjectOf(keys));
        return (kind == Stations ? LeadTo(view, names, name) : view, all[name]);
    }

    /// <summary>Renames a part in every policy.</summary>
    public static PolicyView Rename(PolicyView view, string kind, string old, string name)
    {
        JsonText json = view.Json;
        foreach ((JsonPath path, bool isKey) in References(json.Root, kind, old))
        {
            json = isKey ? json.Rename(path, name) : json.Set(path, JsonText.Quote(name));
        }

        foreach ((JsonPath path, string measure) in MeasuresOf(json.Root, old))
        {
            string renamed = Narrowing().Replace(measure, part => JsonPath.Same(part.Value, old) ? name : part.Value);
            json = json.Set(path, JsonText.Quote(renamed));
        }

        return view.With(json);
    }

    /// <summary>Those who went to a removed station go where it would have sent them.</summary>
    public static PolicyView Remove(PolicyView view, string kind, string name)
    {
        JsonPart? next = view.Root[new JsonPath(kind, name, "next")];
        string? onward =
            next is { IsScalar: true, IsNull: false } && !JsonPath.Same(next.Text, name) ? next.Text : null;
        if (
            onward is not null
            && IsEntryByOrder(view.Root, name)
            && NamesOf(view.Root, kind).ElementAtOrDefault(1) != onward
        )
        {
            view = view.Set(new("entry"), JsonText.Quote(onward));
        }

        foreach ((JsonPath path, bool isKey) in References(view.Root, kind, name))
        {
            if (view.Policy is null || !path.StartsWith(PolicyView.PoliciesPath))
            {
                view =
                    onward is null || !IsMove(isKey ? path.Parent : path)
                        ? Prune(view, !isKey && path.Last is "pool" or "station" ? path.Parent : path)
                    : isKey ? PassChance(view, path, onward)
                    : view.Set(path, JsonText.Quote(onward));
            }
        }

        return view.Policy is null
            ? MeasuresOf(view.Root, name).Select(each => each.Path).Aggregate(view, Prune)
            : view;
    }

    private static bool IsGiven(JsonPart? part) => part is { IsNull: false };

    private static bool IsMove(JsonPath path) =>
        path.Steps is [.., "next" or "entry" or "join" or "ifLost" or "ifAbandoned"] or [.., "next", "byClass", _];

    /// <summary>Whether some customers come in at a station only because it is the first in the file.</summary>
    private static bool IsEntryByOrder(JsonPart root, string station)
    {
        static bool Says(JsonPart part) => IsGiven(part["entry"]) || IsGiven(part["route"]);
        return NamesOf(root, Stations).FirstOrDefault() == station
            && !Says(root)
            && !(root[Classes] is { Children: [_, ..] classes } && classes.All(Says));
    }

    private static PolicyView PassChance(PolicyView view, JsonPath chance, string onward)
    {
        decimal? Number(JsonPath path) =>
            decimal.TryParse(view.Root[path]?.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            && Math.Abs(value) <= 1
                ? value
                : null;
        JsonPath other = chance.Parent[onward];
        return Number(chance) + Number(other) is { } sum
            ? view.Set(other, sum.ToString(CultureInfo.InvariantCulture)).Remove(chance)
            : view.Rename(chance, onward);
    }

    private static PolicyView LeadTo(PolicyView view, string[] stations, string name)
    {
        JsonPath[] routes =
        [
            .. NamesOf(view.Root, Classes)
                .Select(each => new JsonPath(Classes, each, "route"))
                .Append(new("route"))
                .Where(route => view.Root[route] is { IsArray: true }),
        ];
        JsonPath? last = stations
            .Select(each => new JsonPath(Stations, each, "next"))
            .LastOrDefault(next => !IsGiven(view.Root[next]));
        return routes.Length == 0 && last is not null
            ? view.Set(last, JsonText.Quote(name))
            : routes.Aggregate(view, (all, route) =>
                all.Set(route[all.Root[route]!.Children.Count], JsonText.Quote(name))
            );
    }

    /// <summary>Removes a value, and a list or a table of names that is left empty.</summary>
    private static PolicyView Prune(PolicyView view, JsonPath path)
    {
        view = view.Remove(path);
        bool isPart = path.Steps is [.., var kind, _, _] && Kinds.Contains(kind);
        return !isPart && path.Steps.Length > 1 && view.Root[path.Parent] is { Children: [], IsScalar: false }
            ? Prune(view, path.Parent)
            : view;
    }

    /// <summary>Last first, so that a change to one does not move those that are still to come.</summary>
    private static (JsonPath Path, bool IsKey)[] References(JsonPart root, string kind, string name)
    {
        IEnumerable<(JsonPath, bool)> Within(JsonPart part, Choice? form, JsonPath at) =>
            part.IsScalar
                ? form?.Names == kind && JsonPath.Same(part.Text, name)
                    ? [(at, false)]
                    : []
                : part.Children.SelectMany(child =>
                {
                    var inner = Within(child, form?.Child(child.Name)?.Match(child), at[child.Name]);
                    bool isKey = form?.Names == kind && JsonPath.Same(child.Name, name);
                    return isKey ? inner.Prepend((at[child.Name], true)) : inner;
                });
        return [.. Within(root, FieldSchema.Scenario, JsonPath.Root).Reverse()];
    }

    /// <summary>The measures that are narrowed to a part, last first.</summary>
    private static (JsonPath Path, string Text)[] MeasuresOf(JsonPart root, string name) =>
        [
            .. from each in root.Descendants(JsonPath.Root).Reverse()
            where each.Path.StartsWith(new("measures"))
            where Narrowing().Matches(each.Part.Text).Any(part => JsonPath.Same(part.Value, name))
            select (each.Path, each.Part.Text),
        ];

    // Each name in the brackets of meanWait[urgent, triage].
    [GeneratedRegex(@"(?<=[\[,]\s*)[^\s\[\],][^\[\],]*(?=[^\[]*\])")]
    private static partial Regex Narrowing();
}
