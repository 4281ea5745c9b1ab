using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class EstimatorsCommandTests : InScratchFolder
{
    [Test]
    public void Every_estimator_that_runs_agrees_with_the_formula()
    {
        JsonElement json = Tool.Run("estimators", Write(), "--format", "json", "--out", At("out")).Expect().Json;

        Assert.That(Requested(json, "trials"), Is.SupersetOf(new[] { "raw", "lindley", "auto" }));
        Assert.That(json.GetProperty("trials")[0].GetProperty("speedUp").GetDouble(), Is.EqualTo(1));
        foreach (JsonElement row in json.GetProperty("results").EnumerateArray())
        {
            Assert.That(
                row.GetProperty("estimate").GetDouble(),
                Is.EqualTo(1).Within((4.5 * row.GetProperty("standardError").GetDouble()) + 1e-9),
                row.ToString()
            );
        }

        Assert.That(File.ReadAllText(At("out", "estimators-1-meanWait.svg")), Does.Contain(">lindley<"));
    }

    [Test]
    public void One_that_does_not_apply_says_why()
    {
        string text = Tool.Run("estimators", Write(), "--set", "discipline=ps").Expect().Out.ReplaceLineEndings(" ");

        Assert.That(
            text,
            Does.Match("Not [^:]*lindley[^:]*: [^.]*processor sharing").And.Not.Contain("always applies")
        );
    }

    [Test]
    public void The_time_limit_covers_all_the_trials()
    {
        JsonElement json = Tool.Run(
                "estimators",
                Write(),
                "--set",
                "run.customers=1e12",
                "--set",
                "run.maxSeconds=0.2",
                "--format",
                "json"
            )
            .Expect(3)
            .Json;

        Assert.That(Requested(json, "refused"), Does.Contain("auto"));
    }

    private static string[] Requested(JsonElement json, string list) =>
        [.. json.GetProperty(list).EnumerateArray().Select(row => row.GetProperty("requested").GetString())];
}
