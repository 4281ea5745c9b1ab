namespace QueueSim.Cli.Tests.Support;

/// <summary>Gives each test an empty folder of its own.</summary>
public abstract class InScratchFolder
{
    /// <summary>M/M/1 at load 0.5, whose mean wait is 1.</summary>
    protected const string HalfLoaded = """
        {
          "name": "Half loaded", "timeUnit": "min",
          "arrivals": { "type": "poisson", "rate": 0.5 },
          "service": { "type": "exponential", "mean": 1 },
          "measures": ["meanWait"],
          "estimator": "raw",
          "run": { "customers": 50000 }
        }
        """;

    protected string Folder { get; private set; }

    [SetUp]
    public void MakeFolder() => Folder = Directory.CreateTempSubdirectory("queuesim-test-").FullName;

    [TearDown]
    public void DeleteFolder() => Directory.Delete(Folder, recursive: true);

    protected string At(params string[] names) => Path.Combine([Folder, .. names]);

    protected string Write(string text = HalfLoaded, string name = "scenario.json")
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    /// <summary>Copies a part of the project here, without what was built from it.</summary>
    protected void CopyFromProject(string part) => Tool.CopyFromProject(part, Folder);
}
