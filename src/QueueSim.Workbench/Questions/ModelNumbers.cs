using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Workbench.Editing;

namespace QueueSim.Workbench.Questions;

/// <summary>The numbers of a scenario's model, which a study can vary.</summary>
public static partial class ModelNumbers
{
    private const int MostListed = 200;

    /// <summary>Those that the file gives, by their paths, and the volume, which it need not give.</summary>
    public static IReadOnlyList<(string Path, string Value)> Of(JsonPart root) =>
        [
            .. root.Descendants(JsonPath.Root)
                .Where(each =>
                    FieldSchema.Policy.Child(each.Path.Steps[0]) is not null || each.Path.Steps[0] == "policies"
                )
                .Where(each => each.Path.Last is not ("name" or "fittedTo") && !each.Path.Steps.Contains("times"))
                .Where(each => Quantity().IsMatch(each.Part.Text))
                .Select(each => (Path: each.Path.Dotted, Value: each.Part.Text))
                .Take(MostListed)
                .Append((Path: "volume", Value: "1.0"))
                .DistinctBy(each => each.Path),
        ];

    /// <summary>Some values round a number, in its own unit: whole ones for a count of servers or places.</summary>
    public static string Around(string path, string value)
    {
        GroupCollection parts = Quantity().Match(value).Groups;
        double number = double.Parse(parts["number"].Value, CultureInfo.InvariantCulture);
        bool isCount = path.Split('.').Any(step => step is "servers" or "capacity" or "waitingRoom" or "size");
        IEnumerable<double> values = isCount
            ? Enumerable
                .Range(-2, 5)
                .Select(step => number + step * Math.Ceiling(number / 25))
                .Where(count => count > 0)
            : Enumerable.Range(-2, 5).Select(step => number * (1 + step / 20.0));
        return string.Join(
            ',',
            values.Select(each => each.ToString("G6", CultureInfo.InvariantCulture) + parts["unit"]).Distinct()
        );
    }

    [GeneratedRegex(@"^(?<number>[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?)(?<unit> ?/?[a-z]+)?\z")]
    private static partial Regex Quantity();
}
