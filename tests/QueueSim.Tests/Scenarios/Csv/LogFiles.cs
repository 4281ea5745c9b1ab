using System.Text;
using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios.Csv;

/// <summary>A fixture that writes logs into a folder of its own.</summary>
public abstract class LogFiles
{
    private int count;

    protected string Folder { get; private set; }

    [OneTimeSetUp]
    public void MakeFolder() => Folder = Directory.CreateTempSubdirectory("queuesim-logs").FullName;

    [OneTimeTearDown]
    public void RemoveFolder() => Directory.Delete(Folder, recursive: true);

    protected static InputProblem ProblemOf(Action read) =>
        Assert.Throws<InputException>(() => read()).Problems.Single();

    protected string Save(string text) => Save(Encoding.UTF8.GetBytes(text));

    protected string Save(byte[] bytes)
    {
        string path = Path.Combine(Folder, $"log{Interlocked.Increment(ref count)}.csv");
        File.WriteAllBytes(path, bytes);
        return path;
    }

    private protected CsvLog Log(string text, DateOrder? order = null) =>
        CsvLog.Open(Save(text), new CsvOptions { DateOrder = order });
}
