namespace QueueSim.Workbench.Editing;

/// <summary>Adds and removes policies.</summary>
public static class Policies
{
    private static readonly JsonPath All = PolicyView.PoliciesPath;

    /// <summary>
    /// Keeps the model that is shown as a policy, and adds a copy of it, which is shown next and takes the changes.
    /// </summary>
    public static PolicyView Branch(PolicyView view)
    {
        JsonText json = view.Json;
        if (view.PolicyNames.Count == 0)
        {
            json = json.Set(All, "[\n    { \"name\": \"as it is\" }\n  ]");
        }

        int index = json.Root[All]!.Children.Count;
        string name = Enumerable
            .Range(index, int.MaxValue / 2)
            .Select(number => $"change {number}")
            .First(free => !view.PolicyNames.Any(taken => JsonPath.Same(taken, free)));
        string copy = view.Policy is { } shown ? json.Of(json.Root[All[shown]]!) : "{}";
        return new(json.Set(All[index], copy).Set(All[index]["name"], JsonText.Quote(name)), index);
    }

    /// <summary>The list goes too, once nothing but a name is left in it.</summary>
    public static PolicyView Remove(PolicyView view, int index)
    {
        JsonText json = view.Json.Remove(All[index]);
        return new(json.Root[All]!.Children is [] or [{ Children.Count: <= 1 }] ? json.Remove(All) : json, null);
    }
}
