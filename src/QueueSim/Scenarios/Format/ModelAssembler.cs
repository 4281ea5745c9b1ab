using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// Lays each policy over the top level, and builds its model. Values are read once, so all that inherit one share its
/// instance.
/// </summary>
internal sealed class ModelAssembler(Fields top)
{
    private static readonly string[] Inheritable =
    [
        "arrivals",
        "entry",
        "route",
        .. ModelFormat.StationKeys.Select(key => key.Name).Except(RuleBuilder.Companions.Keys),
    ];

    private readonly HashSet<Field> used = new(ReferenceEqualityComparer.Instance);
    private long parts;

    // Keys that one policy may have no use for, so long as another has.
    private readonly HashSet<Field> needingCompanions = new(ReferenceEqualityComparer.Instance);

    /// <summary>The model of a policy, or of the top level alone; null once a problem is known.</summary>
    public QueueModel? Assemble(Fields? policy)
    {
        Fields model = policy is null ? top : Overlay(top, policy);
        if (
            Entries(model, "classes") is not { } classes
            || Entries(model, "stations") is not { } stations
            || model.Has("pools") && model.Find<Fields>("pools") is not { IsSound: true }
            || !HasRoom(model, classes, stations)
        )
        {
            return null;
        }

        var network = new NetworkBuilder(model, classes, stations, [.. model.Find<Fields>("pools")?.All ?? []], used);
        needingCompanions.UnionWith(
            stations
                .Select(Inheritance.Of)
                .Append(model)
                .SelectMany(fields => fields.All)
                .Where(field => RuleBuilder.Companions.ContainsKey(field.Name) && field.Value is not false)
        );
        QueueModel built = network.Build();
        if (policy is not null)
        {
            CheckAdditions(policy, network);
            CheckTookEffect(policy, _ => true);
        }

        return built;
    }

    /// <summary>
    /// Refuses what was meant to matter and does not: the top level's arrivals, and values from the command line.
    /// </summary>
    public void CheckOverridesTookEffect()
    {
        CheckTookEffect(top, field => field.Name == "arrivals" || field.At.Node.IsOverridden);
        foreach (
            Field idle in needingCompanions
                .Where(field => !used.Contains(field) && top.At.Reading.ProblemCount == 0)
                .ToList()
        )
        {
            idle.At.Refuse(
                $"this has no effect without {RuleBuilder.Companions[idle.Name]}; add that, or remove this."
            );
        }
    }

    private static Fields Overlay(Fields under, Fields over)
    {
        Fields result = under.Overlaid(over, (old, added) =>
            added.Name is "stations" or "classes" or "pools" ? Merge(old, added, OverlayEntries) : added
        );

        foreach ((string first, string second) in Inheritance.Rivals)
        {
            if (over.Has(first) && over[second] is null)
            {
                result.Remove(second);
            }
            else if (over.Has(second) && over[first] is null)
            {
                result.Remove(first);
            }
        }

        return result;
    }

    private static Fields OverlayEntries(Fields under, Fields over) =>
        under.Overlaid(over, (old, added) => Merge(old, added, Overlay));

    private static Field Merge(Field old, Field added, Func<Fields, Fields, Fields> overlay) =>
        (old.Value, added.Value) switch
        {
            (Fields under, Fields over) => added with { Name = old.Name, Value = overlay(under, over) },
            (null, Fields) when !old.At.Node.IsNull => old,
            _ => added,
        };

    /// <summary>
    /// The classes or the stations, of which there is one named "default" if none is given; null if one is unreadable.
    /// </summary>
    private static Field[]? Entries(Fields model, string key)
    {
        if (!model.Has(key))
        {
            return [new Field("default", model.At, new Fields(model.At))];
        }

        if (model.Find<Fields>(key) is { IsSound: true } entries)
        {
            return entries.All.Any()
                ? [.. entries.All]
                : (Field[]?)model.Refuse(key, "none is left; keep at least one.");
        }

        return null;
    }

    private bool HasRoom(Fields model, Field[] classes, Field[] stations)
    {
        long routes = stations.Sum(station =>
            ((Fields)station.Value!).Find<Fields>("next")?.At.Node.Members.Count ?? 0
        );
        long byClass = stations.Sum(station =>
            ((Fields)station.Value!).Find<ByClass>("next")?.Values.All.Sum(next => next.At.Node.Members.Count) ?? 0
        );

        // Lists that every station or class may inherit.
        long inherited = ((string[])["servedBy", "needs", "takes", "releases", "becomes", "route"]).Sum(key =>
            model[key]?.At.Node is { } node ? node.Items.Count + node.Members.Count : 0
        );
        parts += classes.Length * (stations.Length * (1 + inherited) + routes) + byClass;
        if (parts > Limits.ModelParts)
        {
            top.Refuse(
                "policies",
                "policies times classes times stations and routes come to more than the limit of "
                    + $"{Spelling.Show(Limits.ModelParts)}; give fewer."
            );
        }

        return parts <= Limits.ModelParts;
    }

    /// <summary>
    /// A class, a station or a pool that a policy adds to no purpose is a misspelling of one that it meant to change.
    /// </summary>
    private void CheckAdditions(Fields policy, NetworkBuilder network)
    {
        foreach (
            (string key, string noun, string need) in new[]
            {
                ("classes", "class", "its own `arrivals`"),
                ("stations", "station", "a route that leads to it"),
                ("pools", "pool", "a station that uses it"),
            }
        )
        {
            string[] known = [.. top.Find<Fields>(key)?.All.Select(entry => entry.Name) ?? []];
            foreach (Field entry in policy.Find<Fields>(key)?.All ?? [])
            {
                if (
                    known.Length > 0
                    && Spelling.Find(entry.Name, known) is null
                    && !(
                        key switch
                        {
                            "classes" => Inheritance.Of(entry).Has("arrivals") || network.IsBecome(entry.Name),
                            "stations" => network.IsVisited(entry.Name),
                            _ => network.IsUsed(entry.Name),
                        }
                    )
                )
                {
                    entry.At.Refuse(
                        $"there is no such {noun}; {Spelling.Cure(entry.Name, known)} A new one needs {need}."
                    );
                }
            }
        }
    }

    private void CheckTookEffect(Fields fields, Func<Field, bool> mustMatter)
    {
        if (top.At.Reading.ProblemCount == 0)
        {
            foreach (
                Field idle in fields.All.Where(field =>
                    Inheritable.Contains(field.Name) && !used.Contains(field) && mustMatter(field)
                )
            )
            {
                string others = fields == top && top.Has("policies") ? "policy, class or station" : "class or station";
                idle.At.Refuse(
                    $"this has no effect, as each {others} that could use it has its own `{idle.Name}`; "
                        + "set it there, or remove it."
                );
            }
        }
    }
}
