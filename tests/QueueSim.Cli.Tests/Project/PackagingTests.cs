namespace QueueSim.Cli.Tests.Project;

public class PackagingTests : InScratchFolder
{
    /// <summary>It packs a copy, since packing rewrites the build folders that other tests are running from.</summary>
    [Test]
    public void The_packed_tool_installs_and_runs_from_another_folder()
    {
        foreach (
            string part in Directory
                .GetFiles(Tool.ProjectRoot)
                .Select(Path.GetFileName)
                .Concat(["src", "tests", "examples"])
                .Except([".git"])
        )
        {
            CopyFromProject(part);
        }

        Dotnet("pack", "--output", At("packages"), "--disable-build-servers", "-p:RunAnalyzers=false");
        Dotnet("tool", "install", "QueueSim.Cli", "--tool-path", At("tools"), "--source", At("packages"));
        Assert.That(
            Directory.GetFiles(At("tools"), "*", SearchOption.AllDirectories).Select(Path.GetFileName),
            Does.Contain("README.md").And.Contain("LICENSE").And.Contain("THIRD-PARTY-NOTICES.md")
        );
        Directory.Delete(At("src"), recursive: true);
        Directory.CreateDirectory(At("elsewhere"));
        Write(HalfLoaded, Path.Combine("elsewhere", "queue.json"));

        Outcome outcome = Tool.Start(
                At("tools", "queuesim"),
                ["run", "queue.json", "--format", "json"],
                At("elsewhere")
            )
            .Finish()
            .Expect();

        string version = outcome.Json.GetProperty("version").GetString();
        Assert.That(
            outcome.Json.GetProperty("results")[0].GetRawText(),
            Is.EqualTo(Tool.Run("run", Write(), "--format", "json").Json.GetProperty("results")[0].GetRawText())
        );
        Assert.That(
            Directory.GetFiles(At("packages")).Select(Path.GetFileName),
            Is.SupersetOf(
                new[]
                {
                    "QueueSim",
                    "QueueSim.Numerics",
                    "QueueSim.Reporting",
                    "QueueSim.Cli",
                    "QueueSim.Cli.any",
                }.Select(id => $"{id}.{version}.nupkg")
            )
        );
    }

    private void Dotnet(params string[] words) => Tool.Start("dotnet", words, Folder).Finish().Expect();
}
