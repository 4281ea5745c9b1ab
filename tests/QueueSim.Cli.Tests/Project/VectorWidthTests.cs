namespace QueueSim.Cli.Tests.Project;

public class VectorWidthTests : InScratchFolder
{
    [TestCase("""{ "time": 20, "atClose": "stop" }""", """{ "replications": 2000 }""")]
    [TestCase("\"steady\"", """{ "customers": 100000 }""")]
    public void Results_do_not_depend_on_the_width_of_the_processor_s_vectors(string horizon, string run)
    {
        string file = Write(
            $$"""
            { "arrivals": { "type": "renewal", "interarrival": { "type": "weibull", "mean": 0.5, "sd": 0.6 } },
              "service": { "type": "lognormal", "mean": 1, "sd": 1 }, "servers": 3, "horizon": {{horizon}}, "run": {{run}},
              "measures": ["meanWait", "waitQuantile(0.9)", "serviceLevel(1)", "utilization"],
              "policies": [{ "name": "on the recursion" }, { "name": "on the calendar", "discipline": "sjf" }] }
            """
        );
        double[] Estimates(params (string, string)[] environment) =>
            [
                .. Tool.Start(Tool.Program, ["run", file, "--format", "json"], Folder, environment)
                    .Finish()
                    .Expect()
                    .Json.GetProperty("results")
                    .EnumerateArray()
                    .Select(row => row.GetProperty("estimate").GetDouble()),
            ];

        double[] widest = Estimates();

        Assert.That(Estimates(("DOTNET_EnableAVX512", "0")), Is.EqualTo(widest).Within(1e-9), "256 bits");
        Assert.That(
            Estimates(("DOTNET_MaxVectorTBitWidth", "128"), ("DOTNET_EnableAVX512", "0")),
            Is.EqualTo(widest).Within(1e-9),
            "128 bits"
        );
    }
}
