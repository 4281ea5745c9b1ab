using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace QueueSim.Cli.Tests.Project;

/// <summary>The manual's C# works in a project that has nothing of ours but the packed libraries.</summary>
public partial class LibraryDocsTests : InScratchFolder
{
    private const string Project = """
        <Project Sdk="Microsoft.NET.Sdk">
          <PropertyGroup>
            <OutputType>Exe</OutputType>
            <TargetFramework>net10.0</TargetFramework>
            <ImplicitUsings>enable</ImplicitUsings>
            <InvariantGlobalization>true</InvariantGlobalization>
            <RestorePackagesPath>restored</RestorePackagesPath>
            <NuGetAudit>false</NuGetAudit>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="QueueSim" Version="*" />
          </ItemGroup>
        </Project>
        """;

    private static readonly string[] Pages = ["library.md", "toolbox.md", "monte-carlo.md"];

    [Test]
    public void The_examples_print_what_the_docs_show()
    {
        Match[] examples =
        [
            .. Pages.SelectMany(page =>
                Example().Matches(File.ReadAllText(Path.Combine(Tool.ProjectRoot, "docs", page)))
            ),
        ];
        Assert.That(
            examples.Select(example => example.Groups["output"].Success),
            Is.Not.Empty.And.All.True,
            "Each example is followed by its output."
        );
        PackTheLibraries();

        // A file for each example, so that each must bring its own usings.
        foreach ((int number, Match example) in examples.Index())
        {
            Write(
                $"{example.Groups["usings"]}static class Example{number} {{ public static void Run() "
                    + $"{{\n{example.Groups["code"]}}} }}",
                $"Example{number}.cs"
            );
        }

        Write(string.Concat(examples.Select((_, number) => $"Example{number}.Run();\n")), "Program.cs");
        Write(Project, "Consumer.csproj");
        Dotnet("build", "Consumer.csproj", "--output", "consumer", "--disable-build-servers");

        string printed = Dotnet(At("consumer", "Consumer.dll")).Out.ReplaceLineEndings("\n");
        Assert.That(
            printed,
            Is.EqualTo(string.Concat(examples.Select(example => example.Groups["output"].Value))).NoClip
        );
    }

    private static XElement Source(string key, string folder) =>
        new("add", new XAttribute("key", key), new XAttribute("value", folder));

    private static XElement Mapping(string key, string pattern) =>
        new("packageSource", new XAttribute("key", key), new XElement("package", new XAttribute("pattern", pattern)));

    [GeneratedRegex(
        @"^```csharp\n(?<usings>(?:using [\w.]+;\n)*)(?<code>.*?)^```\n(?:\n```text\n(?<output>.*?)^```)?",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Example();

    private void PackTheLibraries()
    {
        foreach (
            string part in new[]
            {
                "src",
                "global.json",
                ".editorconfig",
                "Directory.Build.props",
                "Directory.Packages.props",
            }
        )
        {
            CopyFromProject(part);
        }

        Dotnet(
            "pack",
            At("src", "QueueSim"),
            "--output",
            At("packages"),
            "--disable-build-servers",
            "-p:RunAnalyzers=false"
        );
        Dotnet(
            "pack",
            At("src", "QueueSim.Numerics"),
            "--output",
            At("packages"),
            "--disable-build-servers",
            "--no-build"
        );
        Directory.Delete(At("src"), recursive: true);
        File.Delete(At("Directory.Build.props"));
        File.Delete(At("Directory.Packages.props"));

        // Our packages come only from this build, and their dependencies from the cache that packing has just filled.
        string cache = Dotnet("nuget", "locals", "global-packages", "--list").Out.Split(':', 2)[1].Trim();
        Write(
            new XElement(
                "configuration",
                new XElement(
                    "packageSources",
                    new XElement("clear"),
                    Source("ours", At("packages")),
                    Source("cache", cache)
                ),
                new XElement(
                    "packageSourceMapping",
                    new XElement("clear"),
                    Mapping("ours", "QueueSim*"),
                    Mapping("cache", "*")
                )
            ).ToString(),
            "nuget.config"
        );
    }

    private Outcome Dotnet(params string[] words) => Tool.Start("dotnet", words, Folder).Finish().Expect();
}
