using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class CompareCommandTests : InScratchFolder
{
    private static readonly string Faster = HalfLoaded
        .Replace("\"mean\": 1", "\"mean\": \"30s\"")
        .Replace("[\"meanWait\"]", "[\"serviceLevel(1)\", \"meanWait\"]");

    [Test]
    public void Files_count_as_policies_and_bring_all_their_measures()
    {
        JsonElement json = Tool.Run(
                "compare",
                Write(name: "today.json"),
                Write(Faster, "faster.json"),
                "--format",
                "json"
            )
            .Expect()
            .Json;

        JsonElement verdict = json.GetProperty("verdict");
        Assert.That(
            (verdict.GetProperty("measure").GetString(), verdict.GetProperty("best").GetString()),
            Is.EqualTo(("meanWait", "faster"))
        );
        Assert.That(
            (verdict.GetProperty("decided").GetBoolean(), verdict.GetProperty("tiedWith").GetArrayLength()),
            Is.EqualTo((true, 0))
        );
        Assert.That(json.GetProperty("results").GetArrayLength(), Is.EqualTo(4));
    }

    [Test]
    public void The_verdict_is_a_sentence_on_the_measure_asked_for()
    {
        string text = Tool.Run(
                "compare",
                Write(name: "today.json"),
                Write(Faster, "faster.json"),
                "--by",
                "serviceLevel(60s)"
            )
            .Expect()
            .Out.ReplaceLineEndings(" ");

        Assert.That(text, Does.Match("\"faster\" is best: its serviceLevel\\(1\\) is 0\\.9.* above \"today\""));
    }

    [Test]
    public void A_file_is_tied_with_itself() =>
        Assert.That(Tool.Run("compare", Write(), Write()).Expect().Out, Does.Contain("A tie"));

    [Test]
    public void Files_in_different_units_are_refused()
    {
        Outcome outcome = Tool.Run("compare", Write(), Write(HalfLoaded.Replace("\"min\"", "\"h\""), "hours.json"))
            .Expect(2);

        Assert.That(outcome.Error, Does.Contain("hours.json").And.Contain("same timeUnit"));
    }

    [Test]
    public void Other_settings_in_a_later_file_get_a_warning() =>
        Assert.That(
            Tool.Run("compare", Write(), Write(Faster.Replace("50000", "9000"), "faster.json")).Expect().Out,
            Does.Contain("settings-differ")
        );

    [Test]
    public void One_policy_is_refused() =>
        Assert.That(Tool.Run("compare", Write()).Expect(2).Error, Does.Contain("nothing to compare"));

    [Test]
    public void A_misspelt_measure_is_refused() =>
        Assert.That(
            Tool.Run("compare", Write(), Write(), "--by", "meanWiat").Expect(2).Error,
            Does.Contain("--by").And.Contain("meanWait")
        );

    [Test]
    public void Plots_need_a_folder() => Assert.That(Tool.Run("plot", Write()).Expect(2).Error, Does.Contain("--out"));

    [Test]
    public void Plots_are_the_same_on_any_number_of_threads()
    {
        Tool.Run("plot", Write(), "--out", At("one"), "--threads", "1").Expect();
        Tool.Run("plot", Write(), "--out", At("three"), "--threads", "3").Expect();

        Assert.That(
            File.ReadAllText(At("one", "report.html")),
            Is.EqualTo(File.ReadAllText(At("three", "report.html"))).And.Contain("warm-up ends at")
        );
    }
}
