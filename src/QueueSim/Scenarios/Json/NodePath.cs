using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;

namespace QueueSim.Scenarios.Json;

/// <summary>Dotted paths into a tree. A list's item goes by its `name`, or by its index from 0.</summary>
internal static partial class NodePath
{
    /// <summary>A copy of the tree with a value put at a path. Missing objects are made; the rest is shared.</summary>
    public static Node Set(Node root, string path, Node value)
    {
        string[] steps = Split(path);
        if (steps.Length > Limits.JsonDepth || steps.Any(string.IsNullOrWhiteSpace))
        {
            throw new InputException("this is not a path; join keys with dots, as in arrivals.rate.");
        }

        return Set(root, steps, 0, value);
    }

    /// <summary>The deepest value on the way along a path, and the number of steps that are left.</summary>
    public static (Node Node, int StepsLeft) Nearest(Node root, string path)
    {
        string[] steps = Split(path);
        int done = 0;
        while (done < steps.Length && Step(root, steps, done) is var (index, length))
        {
            (root, done) = (root.Children.ElementAt(index), done + length);
        }

        return (root, steps.Length - done);
    }

    private static Node Set(Node node, string[] steps, int done, Node value)
    {
        if (done == steps.Length)
        {
            return value;
        }

        if (node.IsNull)
        {
            node = Node.Object([], Node.CommandLine);
        }

        if (Step(node, steps, done) is var (index, length))
        {
            Node child = Set(node.Children.ElementAt(index), steps, done + length, value);
            return node.IsObject
                ? Node.Object(
                    [.. node.Members.Select((member, i) => i == index ? member with { Value = child } : member)],
                    node.Line
                )
                : Node.Array([.. node.Items.Select((item, i) => i == index ? child : item)], node.Line);
        }

        Node added = Set(Node.Object([], Node.CommandLine), steps, done + 1, value);
        if (node.IsObject)
        {
            return Node.Object([.. node.Members, new Member(steps[done], added)], node.Line);
        }

        if (node.IsArray && IndexIn(steps[done]) == node.Items.Count && done == steps.Length - 1)
        {
            return Node.Array([.. node.Items, added], node.Line);
        }

        string parent = done == 0 ? "the scenario" : $"`{Spelling.Excerpt(string.Join('.', steps[..done]))}`";
        string[] names = [.. node.Items.Select(item => item["name"]?.Text).OfType<string>()];
        string cure =
            names.Length > 0 ? Spelling.Cure(steps[done], names)
            : node.Items.Count > 0 ? $"use an index from 0 to {node.Items.Count - 1}."
            : $"set {parent} as a whole.";
        throw new InputException($"{parent} is {node}, and has no `{Spelling.Excerpt(steps[done])}`; {cure}");
    }

    /// <summary>The child that the next steps name, and how many they are: a name may itself hold dots.</summary>
    private static (int Index, int Length)? Step(Node node, string[] steps, int done)
    {
        string?[] names = node.IsObject
            ? [.. node.Members.Select(member => member.Name)]
            : [.. node.Items.Select(item => item["name"]?.Text)];
        for (int length = steps.Length - done; length > 0; length--)
        {
            string wanted = string.Join('.', steps, done, length);
            if (Array.FindIndex(names, name => name is not null && Spelling.Same(name, wanted)) is >= 0 and int found)
            {
                return (found, length);
            }
        }

        return IndexIn(steps[done]) is int index && index < node.Items.Count ? (index, 1) : null;
    }

    private static int? IndexIn(string step) =>
        int.TryParse(step, NumberStyles.None, CultureInfo.InvariantCulture, out int index) ? index : null;

    private static string[] Split(string path) => Bracket().Replace(path.Trim(), ".$1").Split('.');

    [GeneratedRegex(@"\[([0-9]+)\]")]
    private static partial Regex Bracket();
}
