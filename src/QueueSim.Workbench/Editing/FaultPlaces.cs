using QueueSim.Model;

namespace QueueSim.Workbench.Editing;

/// <summary>Finds the field that a fault is about.</summary>
public static class FaultPlaces
{
    /// <summary>Null if the forms show no such field.</summary>
    public static JsonPath? Of(InputProblem fault, PolicyView view)
    {
        if (
            fault.Key is null
            || (PolicyOf(fault, view) is { } policy && view.Policy is not null && policy != view.Policy)
        )
        {
            return null;
        }

        // A station or a class may have inherited the key from the top level.
        string[] steps = fault.Key.Split('.');
        string[][] ways = steps is [Parts.Stations or Parts.Classes, _, _, ..] ? [steps, steps[2..]] : [steps];
        return ways.Select(way => Follow(view.Root, JsonPath.Root, way))
            .Where(end => end.Path != JsonPath.Root && !end.Path.StartsWith(PolicyView.PoliciesPath))
            .OrderBy(end => end.StepsLeft)
            .Select(end => end.Path)
            .FirstOrDefault();
    }

    /// <summary>The index of the policy in which a fault arises.</summary>
    public static int? PolicyOf(InputProblem fault, PolicyView view) =>
        view.PolicyNames.ToList().FindIndex(name => JsonPath.Same(name, fault.Policy)) is >= 0 and int index
            ? index
            : null;

    // A name may itself hold dots.
    private static (JsonPath Path, int StepsLeft) Follow(JsonPart part, JsonPath at, string[] steps)
    {
        for (int length = steps.Length; length > 0; length--)
        {
            if (part[string.Join('.', steps[..length])] is { } child)
            {
                return Follow(child, at[child.Name], steps[length..]);
            }
        }

        return (at, steps.Length);
    }
}
