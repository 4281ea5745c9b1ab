using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Tests.Support;

/// <summary>A folder to give the workbench, with another beside it that must stay out of its reach.</summary>
internal sealed class Scratch : IDisposable
{
    /// <summary>M/M/1 at load 0.5, whose mean wait is 1.</summary>
    public const string HalfLoaded = """
        // One till.
        {
          "name": "Half loaded",
          "timeUnit": "min",
          "arrivals": { "type": "poisson", "rate": 0.5 }, // Counted in March.
          "service": { "type": "exponential", "mean": 1 },
          "servers": 1,
          "measures": ["meanWait"],
          "run": { "precision": 0.02 }
        }
        """;

    private readonly string parent = Directory.CreateTempSubdirectory("queuesim-test-").FullName;

    public Scratch()
    {
        // Its name begins as the folder's does, which a careless test of paths would take for inside.
        Outside = Directory.CreateDirectory(Path.Combine(parent, "work-private")).FullName;
        Folder = Folder.Of(Directory.CreateDirectory(Path.Combine(parent, "work")).FullName);
    }

    public Folder Folder { get; }

    public string Outside { get; }

    public string At(string name) => Path.Combine(Folder.Root, name);

    public string Write(string name, string text = HalfLoaded)
    {
        File.WriteAllText(At(name), text);
        return At(name);
    }

    public void Dispose() => Directory.Delete(parent, recursive: true);
}
