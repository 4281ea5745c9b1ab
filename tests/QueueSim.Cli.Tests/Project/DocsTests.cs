using System.Text.Json;
using System.Text.RegularExpressions;

namespace QueueSim.Cli.Tests.Project;

/// <summary>The manual's examples work as they stand.</summary>
[Platform(Exclude = "Win")]
public partial class DocsTests : InScratchFolder
{
    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Path.Combine(Tool.ProjectRoot, "docs"), "*.md", SearchOption.AllDirectories)
            .Concat(Directory.GetFiles(Tool.ProjectRoot, "*.md"))
            .Select(page => Path.GetRelativePath(Tool.ProjectRoot, page))
            .Order();

    /// <summary>
    /// A page's commands run in turn, in a copy of the project, and print the lines that it shows. One whose shown
    /// output is an error must be refused.
    /// </summary>
    [TestCaseSource(nameof(Pages))]
    public void The_commands_run_and_the_scenarios_are_valid(string page)
    {
        CopyFromProject("scenarios");
        CopyFromProject("docs");
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(Tool.ProjectRoot, page))))
        {
            string language = block.Groups["language"].Value,
                text = block.Groups["text"].Value;
            if (language is "json" or "jsonc" && IsWholeScenario(text))
            {
                Outcome outcome = Tool.Run("validate", Write(text, "example.json"));
                Assert.That(outcome.Code, Is.Zero, text + outcome.Error);
            }

            foreach (Match command in Command().Matches(language == "console" ? text : ""))
            {
                string line = "queuesim " + command.Groups["words"].Value;
                Outcome outcome = Tool.Start("bash", ["-o", "pipefail", "-c", line], Folder).Finish();
                string shown = command.Groups["shown"].Value,
                    printed = outcome.Out + outcome.Error;
                outcome.Expect(shown.StartsWith("error:", StringComparison.Ordinal) ? 2 : 0);
                Assert.That(
                    shown
                        .Split(["\n", "…", "..."], StringSplitOptions.RemoveEmptyEntries)
                        .Where(part => !Unspaced(printed).Contains(Unspaced(part), StringComparison.Ordinal)),
                    Is.Empty,
                    line + "\n" + printed
                );
            }
        }
    }

    [TestCaseSource(nameof(Pages))]
    public void The_links_lead_to_files(string page)
    {
        string path = Path.Combine(Tool.ProjectRoot, page);
        IEnumerable<string> targets = Link()
            .Matches(Block().Replace(File.ReadAllText(path), ""))
            .Select(link => link.Groups[1].Value);

        Assert.That(targets.Where(target => !Path.Exists(Path.Combine(Path.GetDirectoryName(path), target))), Is.Empty);
    }

    [Test]
    public void The_reference_names_every_command_and_flag()
    {
        string reference = File.ReadAllText(Path.Combine(Tool.ProjectRoot, "docs", "commands.md"));
        IEnumerable<string> names = Cli
            .Commands.CommandList.Create()
            .SelectMany(command => command.Options.Select(option => option.Name).Append("`" + command.Name));

        Assert.That(names.Distinct().Where(name => !reference.Contains(name, StringComparison.Ordinal)), Is.Empty);
    }

    // A page may wrap a long line.
    private static string Unspaced(string text) => string.Concat(text.Where(letter => !char.IsWhiteSpace(letter)));

    private static bool IsWholeScenario(string text)
    {
        try
        {
            JsonElement json = JsonElement.Parse(
                text,
                new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
            bool Has(string key) => json.TryGetProperty(key, out _);

            return json.ValueKind == JsonValueKind.Object
                && (Has("classes") || ((Has("arrivals") || Has("initial")) && (Has("service") || Has("stations"))));
        }
        catch (JsonException)
        {
            // A fragment, or an outline with dots in it.
            return false;
        }
    }

    [GeneratedRegex(@"^```(?<language>\w*)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(
        @"^\$ (?:queuesim|dotnet run --project src/QueueSim\.Cli --) (?<words>(?:.*\\\n)*.*)\n"
            + @"(?<shown>(?:(?!\$ ).*\n)*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Command();

    [GeneratedRegex(@"\]\(([\w./-]+\.[a-z]+|[\w./-]+/)(?:#[^)]*)?\)")]
    private static partial Regex Link();
}
