using System.Runtime.InteropServices;
using System.Security.Cryptography;
using QueueSim.Scenarios;
using QueueSim.Tests.Properties;

namespace QueueSim.Tests.Simulation;

/// <summary>A seed must go on giving the paths that it gave in release 0.1.0, whatever becomes of the engine.</summary>
public class RecordedPathTests
{
    private const int Models = 400;

    [Test]
    public void Random_models_take_the_paths_that_were_recorded()
    {
        string[] recorded = File.ReadAllText(ProjectFolder.Of("tests/QueueSim.Tests/Simulation/recorded-paths.txt"))
            .Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries);

        Assert.That(recorded.Distinct().Count(), Is.AtLeast(Models / 2));
        Assert.That(Enumerable.Range(0, Models).Select(Digest), Is.EqualTo(recorded));
    }

    /// <summary>
    /// Times are cut to single precision, since a system's sine or logarithm may differ in its last bit.
    /// </summary>
    internal static string Digest(int seed)
    {
        string json = RandomScenario.Json(seed, isSteady: seed % 4 == 0);
        List<double> path = ObservedPath.Of(
            () => ScenarioDocument.Parse(json).Read().Policies[0].Model,
            long.MaxValue,
            readsChanges: true
        );
        float[] rounded = [.. path.Select(value => (float)value)];
        return Convert.ToHexString(SHA256.HashData(MemoryMarshal.AsBytes(rounded.AsSpan())), 0, 4);
    }
}
