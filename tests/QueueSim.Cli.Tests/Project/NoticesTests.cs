using System.IO.Enumeration;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QueueSim.Cli.Tests.Project;

public partial class NoticesTests
{
    private static string Notices =>
        File.ReadAllText(Path.Combine(Tool.ProjectRoot, "src", "QueueSim.Cli", "THIRD-PARTY-NOTICES.md"));

    [TestCase("QueueSim.Cli")]
    [TestCase("QueueSim.Workbench")]
    public void The_notices_name_every_package_that_a_tool_holds(string tool)
    {
        (string folder, string notices) = (Path.Combine(Tool.ProjectRoot, "src", tool), Notices);
        string[] held =
        [
            .. JsonElement
                .Parse(File.ReadAllText(Path.Combine(folder, "obj", "project.assets.json")))
                .GetProperty("targets")
                .EnumerateObject()
                .SelectMany(target => target.Value.EnumerateObject())
                .Where(entry =>
                    entry.Value.GetProperty("type").ValueEquals("package")
                    && entry.Value.TryGetProperty("runtime", out _)
                )
                .Select(entry => entry.Name.Split('/')[0]),
        ];

        bool IsNamed(string package) =>
            notices.Contains($"`{package}`", StringComparison.Ordinal)
            || package
                .Index()
                .Any(letter =>
                    letter.Item == '.' && notices.Contains($"`{package[..letter.Index]}.*`", StringComparison.Ordinal)
                );
        Assert.That(held, Does.Contain("OxyPlot.Core"));
        Assert.That(held.Where(package => !IsNamed(package)), Is.Empty);
    }

    [Test]
    public void The_notices_name_every_native_library_of_every_platform()
    {
        string[] named = [.. Notices.Split('`').Where((_, i) => i % 2 == 1), "ortools", "google-ortools-native"];
        string[] held =
        [
            .. NativeLibrary()
                .Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "QueueSim.Cli.Tests.deps.json")))
                .Select(match => match.Groups[1].Value)
                .Distinct(),
        ];

        Assert.That(held, Does.Contain("scip"));
        Assert.That(
            held.Where(name =>
                !named.Any(pattern => pattern.Length > 0 && FileSystemName.MatchesSimpleExpression(pattern, name))
            ),
            Is.Empty
        );
    }

    [GeneratedRegex(@"runtimes/[\w-]+/native/(?:lib)?([\w-]+)")]
    private static partial Regex NativeLibrary();
}
