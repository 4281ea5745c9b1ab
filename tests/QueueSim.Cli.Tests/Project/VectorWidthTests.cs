using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace QueueSim.Cli.Tests.Project;

/// <summary>
/// The runtime is told to do without some of the processor's instructions, as it must on an older one.
/// </summary>
public class VectorWidthTests : InScratchFolder
{
    private const string Day = """ "horizon": { "time": 20, "atClose": "stop" }, "run": { "replications": 2000 } """;
    private const string Steady = """ "run": { "customers": 100000 } """;

    private const string BothEngines = """
        "arrivals": { "type": "renewal", "interarrival": { "type": "weibull", "mean": 0.5, "sd": 0.6 } },
        "service": { "type": "lognormal", "mean": 1, "sd": 1 }, "servers": 3,
        "measures": ["meanWait", "waitQuantile(0.9)", "serviceLevel(1)", "utilization"],
        "policies": [{ "name": "on the recursion" }, { "name": "on the calendar", "discipline": "sjf" }]
        """;

    private const string CallCentre = """
        "arrivals": { "type": "poisson", "rate": { "type": "steps", "times": [0, 8], "values": [65, 5] } },
        "service": { "type": "lognormal", "mean": 1, "sd": 1 }, "wrapUp": 0.1, "window": 5,
        "patience": { "type": "exponential", "mean": 2 }, "servers": { "times": [0, 10], "counts": [75, 6] },
        "measures": ["serviceLevel(0.1)", "meanWait", "utilization"]
        """;

    private const string GammaInStrata = """
        "arrivals": { "type": "poisson", "rate": 0.8 }, "service": { "type": "gamma", "mean": 1, "sd": 0.7 },
        "measures": ["meanWait"], "estimator": "stratified"
        """;

    private const string RushInStrata = """
        "arrivals": { "type": "poisson", "rate": 2 }, "service": { "type": "exponential", "mean": 1 },
        "measures": ["totalSojourn"], "estimator": "stratified"
        """;

    private static readonly (string, string)[][] Processors =
    [
        [("DOTNET_EnableAVX512", "0")],
        [("DOTNET_EnableAVX512", "0"), ("DOTNET_MaxVectorTBitWidth", "128")],
        [("DOTNET_EnableAVX2", "0")],
        [("DOTNET_EnableHWIntrinsic", "0")],
    ];

    [TestCase(BothEngines, Day)]
    [TestCase(BothEngines, Steady)]
    [TestCase(CallCentre, """ "horizon": { "time": 20 }, "run": { "replications": 400 } """)]
    [TestCase(GammaInStrata, Day)]
    [TestCase(RushInStrata, """ "horizon": { "customers": 10 }, "run": { "replications": 8000 } """)]
    public void Results_have_the_same_bits_whatever_instructions_the_processor_has(string model, string size)
    {
        string file = Write($"{{ {model}, {size} }}");
        string widest = Results(file).ToJsonString();

        foreach ((string, string)[] processor in Processors)
        {
            Assert.That(Results(file, processor).ToJsonString(), Is.EqualTo(widest), string.Join(' ', processor));
        }
    }

    // The C library has another exp, log and pow for processors with no fused multiply-add.
    [Test]
    [Platform("Linux")]
    public void Another_maths_library_changes_only_last_digits()
    {
        Assume.That(RuntimeInformation.ProcessArchitecture, Is.EqualTo(Architecture.X64));
        string file = Write($"{{ {GammaInStrata}, {Day} }}");
        double usual = (double)Results(file)[0]["estimate"];

        Assert.That(
            (double)Results(file, ("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-FMA,-FMA4,-AVX2"))[0]["estimate"],
            Is.EqualTo(usual).Within(1e-9)
        );
    }

    private JsonNode Results(string file, params (string, string)[] environment) =>
        JsonNode.Parse(
            Tool.Start(Tool.Program, ["run", file, "--format", "json"], Folder, environment).Finish().Expect().Out
        )["results"];
}
