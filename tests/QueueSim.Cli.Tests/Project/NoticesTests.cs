using System.Text.Json;

namespace QueueSim.Cli.Tests.Project;

public class NoticesTests
{
    [Test]
    public void The_notices_name_every_package_that_the_tool_holds()
    {
        string folder = Path.Combine(Tool.ProjectRoot, "src", "QueueSim.Cli");
        string notices = File.ReadAllText(Path.Combine(folder, "THIRD-PARTY-NOTICES.md"));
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
}
