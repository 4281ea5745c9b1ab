namespace QueueSim.Cli.Tests.Project;

/// <summary>All the project's packages. Packing is slow, so it is done once, when a test first needs them.</summary>
[SetUpFixture]
public class Packages
{
    private static readonly Lazy<string> Packed = new(Pack);

    public static string Folder => Packed.Value;

    [OneTimeTearDown]
    public void Delete()
    {
        if (Packed.IsValueCreated)
        {
            Directory.Delete(Folder, recursive: true);
        }
    }

    /// <summary>
    /// It packs a copy, since packing rewrites the build folders that other tests are running from. The copy is then
    /// deleted, so that no package can lean on it.
    /// </summary>
    private static string Pack()
    {
        string copy = Directory.CreateTempSubdirectory("queuesim-source-").FullName;
        try
        {
            var files = Directory.GetFiles(Tool.ProjectRoot).Select(Path.GetFileName).Except([".git"]);
            foreach (string part in files.Concat(["src", "tests", "examples", "scenarios"]))
            {
                Tool.CopyFromProject(part, copy);
            }

            string packages = Directory.CreateTempSubdirectory("queuesim-packages-").FullName;
            Tool.Start(
                    "dotnet",
                    ["pack", "--output", packages, "--disable-build-servers", "-p:RunAnalyzers=false"],
                    copy
                )
                .Finish()
                .Expect();
            return packages;
        }
        finally
        {
            Directory.Delete(copy, recursive: true);
        }
    }
}
