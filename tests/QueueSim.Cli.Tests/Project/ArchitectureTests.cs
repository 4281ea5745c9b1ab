using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace QueueSim.Cli.Tests.Project;

/// <summary>Dependencies point one way. Namespaces follow folders, so the source shows each one.</summary>
public partial class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Numerics",
        "Model",
        "Theory",
        "Simulation",
        "Measures",
        "Estimation",
        "Estimators",
        "Simulator",
        "Studies",
        "Rostering",
        "Reporting",
        "Workbench",
        "Cli",
    ];

    [Test]
    public void No_layer_uses_one_above_it()
    {
        var files = Sources().ToList();

        Assert.That(
            files.Select(file => file.Layer).Distinct(),
            Is.SubsetOf(Layers.Append("Scenarios")),
            "A new folder needs a place in the order."
        );
        Assert.That(files, Has.Count.GreaterThan(Layers.Length));
        Assert.That(
            files.SelectMany(file => Forbidden(file.Layer, file.Code).Select(used => $"{file.Path} uses {used}")),
            Is.Empty
        );
    }

    [Test]
    public void Namespaces_follow_folders()
    {
        static string Expected(string path) => Path.GetDirectoryName(path).Replace(Path.DirectorySeparatorChar, '.');

        Assert.That(
            Sources()
                .Where(file => !file.Code.Contains($"namespace {Expected(file.Path)};", StringComparison.Ordinal))
                .Select(file => file.Path),
            Is.Empty
        );
    }

    // The compiler then holds the tools to the public API.
    [Test]
    public void The_libraries_show_their_internals_only_to_each_other_and_to_tests()
    {
        Type[] types =
        [
            typeof(Numerics.Random.RandomStream),
            typeof(Simulator),
            typeof(Reporting.Summary),
            typeof(Rostering.RosterPlanner),
        ];

        Assert.That(
            types
                .SelectMany(type => type.Assembly.GetCustomAttributes<InternalsVisibleToAttribute>())
                .Select(friend => friend.AssemblyName),
            Is.Not.Empty.And.All.Match(@"^QueueSim\.(Core|Reporting|Rostering|Benchmarks|(\w+\.)?Tests)$")
        );
    }

    [TestCase("Model", "using QueueSim.Simulation;", "Simulation")]
    [TestCase("Theory", "var x = new QueueSim.Estimation.Estimate();", "Estimation")]
    [TestCase("Estimators", "void Run(Simulator simulator)", "Simulator")]
    [TestCase("Scenarios", "using QueueSim.Theory;", "Theory")]
    [TestCase("Estimation", "using QueueSim.Scenarios.Csv;", "Scenarios")]
    public void A_use_of_a_higher_layer_is_noticed(string layer, string code, string used) =>
        Assert.That(Forbidden(layer, code), Is.EqualTo(new[] { used }));

    private static IEnumerable<string> Forbidden(string layer, string code) =>
        Use()
            .Matches(Comment().Replace(code, ""))
            .Select(match => match.Groups["layer"].Value)
            .Distinct()
            .Where(used => used != layer && (used == "Scenarios" || Layers.Contains(used)) && !MayUse(layer, used));

    /// <summary>
    /// Scenarios stands aside: it needs only the model, and only studies and what is above them need it.
    /// </summary>
    private static bool MayUse(string layer, string used) =>
        Array.IndexOf(Layers, layer == "Scenarios" ? "Model" : layer)
        >= Array.IndexOf(Layers, used == "Scenarios" ? "Studies" : used);

    private static IEnumerable<(string Path, string Layer, string Code)> Sources()
    {
        string root = Path.Combine(Tool.ProjectRoot, "src");
        foreach (string file in Directory.GetFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string path = Path.GetRelativePath(root, file);
            string layer = path.Split(Path.DirectorySeparatorChar) switch
            {
                [_, "bin" or "obj", ..] => null,
                ["QueueSim", _] => "Simulator",
                ["QueueSim", var folder, ..] => folder,
                var names => names[0]["QueueSim.".Length..],
            };
            if (layer is not null)
            {
                yield return (path, layer, File.ReadAllText(file));
            }
        }
    }

    /// <summary>The simulator stands in the root namespace, which needs no using.</summary>
    [GeneratedRegex(@"\bQueueSim\.(?<layer>\w+)|\b(?<layer>Simulator)\b")]
    private static partial Regex Use();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();
}
