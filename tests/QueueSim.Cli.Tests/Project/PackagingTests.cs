using System.Text.RegularExpressions;

namespace QueueSim.Cli.Tests.Project;

public class PackagingTests : InScratchFolder
{
    [Test]
    public void The_packed_tool_installs_and_runs_from_another_folder()
    {
        Dotnet("tool", "install", "QueueSim.Cli", "--tool-path", At("tools"), "--source", Packages.Folder);
        Assert.That(
            Directory.GetFiles(At("tools"), "*", SearchOption.AllDirectories).Select(Path.GetFileName),
            Does.Contain("README.md").And.Contain("LICENSE").And.Contain("THIRD-PARTY-NOTICES.md")
        );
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
            Directory.GetFiles(Packages.Folder).Select(Path.GetFileName),
            Is.SupersetOf(
                new[]
                {
                    "QueueSim",
                    "QueueSim.Numerics",
                    "QueueSim.Reporting",
                    "QueueSim.Rostering",
                    "QueueSim.Cli",
                    "QueueSim.Cli.any",
                }.Select(id => $"{id}.{version}.nupkg")
            )
        );
    }

    [Test]
    public async Task The_packed_workbench_installs_and_serves_its_page_from_another_folder()
    {
        Dotnet("tool", "install", "QueueSim.Workbench", "--tool-path", At("tools"), "--source", Packages.Folder);
        Directory.CreateDirectory(At("elsewhere"));
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });

        using var workbench = Tool.Start(At("tools", "queuesim-ui"), ["--no-browser"], At("elsewhere"));
        try
        {
            string line;
            do
            {
                line = (await workbench.StandardOutput.ReadLineAsync()).Trim();
            } while (!line.StartsWith("http://", StringComparison.Ordinal));

            string page = await client.GetStringAsync(line);
            string[] parts =
            [
                .. Regex.Matches(page, "(?:src|href)=\"([\\w./]+\\.\\w+)\"").Select(link => link.Groups[1].Value),
            ];
            Assert.That(parts, Does.Contain("_framework/blazor.web.js").And.Contain("workbench.js"));
            Assert.That(await Task.WhenAll(parts.Select(part => client.GetStringAsync(line + part))), Has.None.Empty);
        }
        finally
        {
            workbench.Kill();
        }
    }

    private void Dotnet(params string[] words) => Tool.Start("dotnet", words, Folder).Finish().Expect();
}
