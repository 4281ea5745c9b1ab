using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Reporting.Data;

namespace QueueSim.Cli.Tests.Project;

/// <summary>
/// Files that release 0.1.0 read and wrote. They stand for users' own, so they are never edited or made again.
/// </summary>
public class FormatOneTests : InScratchFolder
{
    internal static readonly string AllFixtures = Path.Combine(
        Tool.ProjectRoot,
        "tests",
        "QueueSim.Cli.Tests",
        "Fixtures"
    );

    private static readonly string Fixtures = Path.Combine(AllFixtures, "format-1");

    private static JsonElement OldResult => JsonElement.Parse(File.ReadAllText(Path.Combine(Fixtures, "result.json")));

    [Test]
    public void The_result_opens()
    {
        RunResult result = ResultJson.Read(OldResult);

        Assert.That(
            (result.Seed, result.StoppedBy, result.Results.Count, result.Differences.Count, result.Windows.Count),
            Is.EqualTo((7L, StopReason.Size, 4, 2, 8))
        );
        Assert.That(result.Results[1].Exact, Is.EqualTo(20 + 40).Within(1e-9));
    }

    [Test]
    public void The_scenario_still_means_the_same_and_its_result_has_lost_no_field()
    {
        JsonElement result = Tool.Run("run", Path.Combine(Fixtures, "scenario.json"), "--format", "json").Expect().Json;

        Assert.That(Fields(result), Is.SupersetOf(Fields(OldResult)));
        AssertAgree(ResultJson.Read(result), ResultJson.Read(OldResult));
    }

    [Test]
    public void The_sweep_folder_merges()
    {
        Outcome outcome = Tool.Run("merge", Path.Combine(Fixtures, "sweep"), "--out", Folder, "--format", "csv")
            .Expect(2);

        Assert.That(
            outcome.Lines.Skip(1).Select(line => line.Split(',')[0]),
            Is.EqualTo(new[] { "0", "2", "2", "infinite", "infinite" })
        );
        Assert.That(outcome.Error, Does.StartWith("error: at servers=0"));
        Assert.That(Directory.GetFiles(Folder, "*.svg"), Has.Length.EqualTo(2));
    }

    internal static void AssertAgree(RunResult result, RunResult stored)
    {
        Assert.That(stored.Results, Is.Not.Empty);
        foreach (Estimate then in stored.Results)
        {
            Estimate now = result.Results.Single(row => (row.Policy, row.Measure) == (then.Policy, then.Measure));
            Assert.That(
                now.Value,
                Is.EqualTo(then.Value).Within(4.5 * double.Hypot(now.StandardError, then.StandardError)),
                now.Measure
            );
        }
    }

    internal static IEnumerable<string> Fields(JsonElement json, string path = "") =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject()
                .SelectMany(field => Fields(field.Value, $"{path}.{field.Name}")),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Fields(item, path)).Distinct(),
            _ => [path],
        };
}
