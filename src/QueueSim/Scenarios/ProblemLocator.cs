using QueueSim.Model;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios;

/// <summary>Finds where a key of the finished model was written: in a policy, at the top level, or nowhere.</summary>
internal static class ProblemLocator
{
    public static InputProblem Locate(InputProblem problem, Node root, string? file)
    {
        Node? policy = root["policies"]
            ?.Items.FirstOrDefault(item =>
                problem.Policy is not null && Spelling.Same(item["name"]?.Text ?? "", problem.Policy)
            );
        Node? node = (problem.Key is null ? null : Nearest(problem.Key, policy is null ? [root] : [policy, root]))
            ?? policy;
        return node is null ? problem with { File = file } : Reading.Located(problem, file, node);
    }

    private static Node? Nearest(string key, Node[] scopes)
    {
        // A station or a class may have inherited the key from the top level.
        string[] paths = key.Split('.') is ["stations" or "classes", _, .. { Length: > 0 } rest]
            ? [key, string.Join('.', rest)]
            : [key];
        return paths
            .SelectMany(path => scopes.Select(scope => NodePath.Nearest(scope, path)))
            .Where(found => !scopes.Any(scope => ReferenceEquals(scope, found.Node)))
            .OrderBy(found => found.StepsLeft)
            .Select(found => found.Node)
            .FirstOrDefault();
    }
}
