namespace QueueSim.Workbench.Editing;

/// <summary>
/// A scenario as one of its policies sees it: the top level, with the policy's keys laid over it. A change to the
/// model goes into the policy, so that the others stay as they are. With no policy, it is the top level. Immutable.
/// </summary>
public sealed class PolicyView
{
    // A policy that gives one key of such a pair does not inherit the other.
    private static readonly string[][] Rivals =
    [
        ["capacity", "waitingRoom"],
        ["servers", "servedBy"],
        ["entry", "route"],
    ];

    private readonly JsonPath? own;

    public PolicyView(JsonText json, int? policy)
    {
        Json = json;
        Policy = policy is { } index && json.Root[PoliciesPath[index]] is { IsObject: true } ? policy : null;
        own = Policy is null ? null : PoliciesPath[Policy.Value];
        Root = own is null ? json.Root : Overlay(json.Root, json.Root[own]!, JsonPath.Root);
    }

    public static JsonPath PoliciesPath { get; } = new("policies");

    public JsonText Json { get; }

    /// <summary>The policy's index.</summary>
    public int? Policy { get; }

    public JsonPart Root { get; }

    public IReadOnlyList<string> PolicyNames =>
        Json.Root[PoliciesPath] is { IsArray: true } all
            ? [.. all.Children.Select(each => each["name"]?.Text ?? "")]
            : [];

    /// <summary>Whether the policy gives this key a value of its own.</summary>
    public bool Overrides(JsonPath path) =>
        IsOfPolicy(path) && Json.Root[own!.Then(path)] is { } part && (path == WholeOf(path) || part.IsNull);

    public PolicyView Set(JsonPath path, string json) => Change(path, (text, at) => text.Set(at, json));

    public PolicyView SetItems(JsonPath path, IReadOnlyList<string> items) =>
        Change(path, (text, at) => text.SetItems(at, items));

    public PolicyView Rename(JsonPath path, string name) => Change(path, (text, at) => text.Rename(at, name));

    /// <summary>A policy drops with null what it would inherit.</summary>
    public PolicyView Remove(JsonPath path) =>
        IsOfPolicy(path) && path == WholeOf(path) && Json.Root[path] is not null
            ? Set(path, "null")
            : Change(path, (text, at) => text.Remove(at));

    /// <summary>Lets the policy inherit a key again.</summary>
    public PolicyView Reset(JsonPath path)
    {
        JsonText json = Json.Remove(own!.Then(path));
        for (; path.Steps.Length > 1 && json.Root[own.Then(path.Parent)] is { Children: [] }; path = path.Parent)
        {
            json = json.Root[path.Parent] is null ? json : json.Remove(own.Then(path.Parent));
        }

        return With(json);
    }

    public PolicyView With(JsonText json) => new(json, Policy);

    private PolicyView Change(JsonPath path, Func<JsonText, JsonPath, JsonText> change)
    {
        if (!IsOfPolicy(path))
        {
            return With(change(Json, path));
        }

        JsonPath whole = WholeOf(path);
        JsonText json =
            Json.Root[own!.Then(whole)] is null && Json.Root[whole] is { } inherited && !IsMerged(whole)
                ? Json.Set(own.Then(whole), Json.Of(inherited))
                : Json;
        return With(change(json, own.Then(path)));
    }

    private bool IsOfPolicy(JsonPath path) => own is not null && path.Steps is [var key, ..] && IsOfModel(key);

    private static bool IsOfModel(string key) =>
        !JsonPath.Same(key, "name") && FieldSchema.Policy.Keys.Any(each => JsonPath.Same(each.Name, key));

    /// <summary>Stations, classes and pools are merged by name, and then key by key.</summary>
    private static bool IsMerged(JsonPath path) =>
        path.Steps is [] || (path.Steps.Length < 3 && Parts.Kinds.Any(kind => JsonPath.Same(kind, path.Steps[0])));

    /// <summary>The key on the way along a path that a policy replaces as a whole.</summary>
    private static JsonPath WholeOf(JsonPath path) =>
        path.Steps is [] || IsMerged(path.Parent) ? path : WholeOf(path.Parent);

    private static JsonPart Overlay(JsonPart? under, JsonPart over, JsonPath at)
    {
        if (!IsMerged(at) || under is not { IsObject: true } || !over.IsObject)
        {
            return over;
        }

        JsonPart[] given = [.. over.Children.Where(child => at.Steps is not [] || !JsonPath.Same(child.Name, "name"))];
        bool IsReplaced(JsonPart key) =>
            at.Steps.Length != 1
            && over[key.Name] is null
            && Rivals.Any(pair =>
                pair.Any(name => JsonPath.Same(name, key.Name)) && pair.Any(name => over[name] is { IsNull: false })
            );
        return under with
        {
            Children =
            [
                .. under
                    .Children.Where(child => !IsReplaced(child))
                    .Select(child =>
                        Array.Find(given, each => JsonPath.Same(each.Name, child.Name)) is { } other
                            ? Overlay(child, other, at[child.Name])
                            : child
                    ),
                .. given.Where(child => under[child.Name] is null),
            ],
        };
    }
}
