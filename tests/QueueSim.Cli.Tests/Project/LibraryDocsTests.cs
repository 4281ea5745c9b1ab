using System.IO.Compression;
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
            <PackageReference Include="QueueSim.Reporting" Version="*" />
            <PackageReference Include="QueueSim.Rostering" Version="*" />
          </ItemGroup>
        </Project>
        """;

    private static readonly string[] Pages = ["library.md", "toolbox.md", "monte-carlo.md", "../src/README.md"];

    private static readonly string[] Libraries =
    [
        "QueueSim.Reporting",
        "QueueSim.Rostering",
        "QueueSim",
        "QueueSim.Numerics",
    ];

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
        UseThePackages();

        // A file for each example, so that each must bring its own usings.
        foreach ((int number, Match example) in examples.Index())
        {
            Write(
                $"{example.Groups["usings"]}static class Example{number} {{ public static void Run() "
                    + $"{{\n{example.Groups["code"]}}} }}\n{example.Groups["types"]}",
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
        Assert.That(File.ReadAllText(At("clinic", "report.html")), Does.Contain("longStay").And.Contain("<svg"));
        Assert.That(XElement.Load(At("clinic.svg")).Name.LocalName, Is.EqualTo("svg"));
    }

    [TestCaseSource(nameof(Libraries))]
    public void A_library_has_its_papers_and_pins_its_siblings(string library)
    {
        using var package = ZipFile.OpenRead(Directory.GetFiles(Packages.Folder, $"{library}.?.*.nupkg").Single());
        string[] files = [.. package.Entries.Select(entry => entry.FullName)];
        Assert.That(files, Does.Contain("README.md").And.Contain("LICENSE").And.Some.Match(@"^lib/.*\.xml$"));

        using var manifest = package.GetEntry($"{library}.nuspec").Open();
        var siblings = XElement
            .Load(manifest)
            .Descendants()
            .Where(element => Libraries.Contains((string)element.Attribute("id")));
        Assert.That(siblings.Select(sibling => (string)sibling.Attribute("version")), Is.All.Match(@"^\[[^,]+\]$"));
        Assert.That(siblings.Any(), Is.EqualTo(library != Libraries[^1]));
    }

    private static XElement Source(string key, string folder) =>
        new("add", new XAttribute("key", key), new XAttribute("value", folder));

    private static XElement Mapping(string key, string pattern) =>
        new("packageSource", new XAttribute("key", key), new XElement("package", new XAttribute("pattern", pattern)));

    [GeneratedRegex(
        @"^```csharp\n(?<usings>(?:using [\w.]+;\n)*)(?<code>.*?)(?<types>^sealed class .*?)?^```\n"
            + @"(?:\n```text\n(?<output>.*?)^```)?",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex Example();

    private void UseThePackages()
    {
        // Our packages come only from this build, and their dependencies from the cache that packing has just filled.
        string cache = Dotnet("nuget", "locals", "global-packages", "--list").Out.Split(':', 2)[1].Trim();
        Write(
            new XElement(
                "configuration",
                new XElement(
                    "packageSources",
                    new XElement("clear"),
                    Source("ours", Packages.Folder),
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
