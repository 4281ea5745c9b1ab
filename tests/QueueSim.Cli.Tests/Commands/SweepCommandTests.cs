using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class SweepCommandTests : InScratchFolder
{
    private static readonly string[] Grid = ["--vary", "servers=1,2", "--vary", "arrivals.rate=0.4..0.6:0.1"];

    [Test]
    public void Each_point_is_the_run_with_those_values_in_grid_order()
    {
        JsonElement points = Sweep("--format", "json").Expect().Json.GetProperty("points");
        JsonElement alone = Tool.Run(
            "run",
            Write(),
            "--set",
            "servers=2",
            "arrivals.rate=0.5",
            "--format",
            "json"
        ).Json;

        Assert.That(
            points
                .EnumerateArray()
                .Select(point =>
                    string.Join(
                        ' ',
                        point.GetProperty("values").EnumerateObject().Select(value => value.Value.GetRawText())
                    )
                ),
            Is.EqualTo(new[] { "1 0.4", "1 0.5", "1 0.6", "2 0.4", "2 0.5", "2 0.6" })
        );
        Assert.That(
            JsonElement.DeepEquals(points[4].GetProperty("result").GetProperty("results"), alone.GetProperty("results"))
        );
    }

    [Test]
    public void An_unstable_or_invalid_point_is_reported_in_its_place()
    {
        Outcome outcome = Tool.Run("sweep", Write(), "--vary", "arrivals.rate=0.5,2,fast,0.6", "--format", "json")
            .Expect(2);

        Assert.That(
            outcome.Json.GetProperty("points").EnumerateArray().Select(point => point.TryGetProperty("error", out _)),
            Is.EqualTo(new[] { false, true, true, false })
        );
        Assert.That(outcome.Error, Does.Contain("at arrivals.rate=2").And.Contain("at arrivals.rate=fast"));
    }

    [Test]
    public void The_csv_has_the_paths_first() =>
        Assert.That(
            Sweep("--format", "csv").Expect().Lines,
            Has.Length.EqualTo(7)
                .And.One.StartWith("servers,arrivals.rate,policy,measure,")
                .And.One.StartWith("2,0.6,default,meanWait,raw,")
        );

    [Test]
    public void Run_again_it_does_only_what_is_missing_or_damaged()
    {
        string first = Sweep("--out", At("out"), "--format", "json").Expect().Out;
        string kept = File.ReadAllText(PointFile(1));
        File.Delete(PointFile(2));
        File.WriteAllText(PointFile(3), kept[..100]);
        File.WriteAllText(PointFile(4), kept);

        Outcome again = Sweep("--out", At("out"), "--format", "json", "--threads", "1").Expect();

        Assert.That(again.Error, Does.Contain("3 of 6 points done already"));
        Assert.That(File.ReadAllText(PointFile(1)), Is.EqualTo(kept));
        Assert.That(Tool.WithoutTiming(again.Out), Is.EqualTo(Tool.WithoutTiming(first)));
    }

    [TestCase("--seed", "2", "`run`")]
    [TestCase("--precision", "0.1", "`run`")]
    [TestCase("--estimator", "lindley", "`estimator`")]
    [TestCase("--set", "service.mean=0.9", "`service`")]
    [TestCase("--vary", "run.seed=1", "grid")]
    public void A_flag_that_changes_results_makes_it_another_sweep(string flag, string value, string difference)
    {
        Sweep("--out", At("out"), "--shard", "1/6").Expect();

        Assert.That(
            Sweep("--out", At("out"), flag, value).Expect(2).Error,
            Does.Contain("holds another sweep").And.Contain(difference)
        );
    }

    [Test]
    public void Another_release_may_merge_a_folder_but_not_add_to_it()
    {
        string version = Sweep("--out", At("out"), "--format", "json")
            .Expect()
            .Json.GetProperty("points")[0]
            .GetProperty("result")
            .GetProperty("version")
            .GetString();
        File.WriteAllText(
            At("out", "sweep.json"),
            File.ReadAllText(At("out", "sweep.json")).Replace(version, "0.0.1", StringComparison.Ordinal)
        );

        Assert.That(Sweep("--out", At("out")).Expect(2).Error, Does.Contain("release 0.0.1"));
        Tool.Run("merge", At("out")).Expect();
    }

    [TestCase("servers=1,2")]
    [TestCase("arrivals.file=a.csv,b.csv")]
    public void A_changed_data_file_makes_it_another_sweep_but_a_comment_does_not(string axis)
    {
        string log = axis[0] == 's' ? "b.csv" : "a.csv";
        string scenario = $$"""{ "arrivals": { "type": "trace", "file": "{{log}}", "column": "t" }, "service": 2 }""";
        Write("t\n0\n1\n", "a.csv");
        Write("t\n0\n1\n", "b.csv");
        Tool.Run("sweep", Write(scenario), "--vary", axis, "--out", At("out")).Expect();
        Tool.Run("sweep", Write("// A note.\n" + scenario, "renamed.json"), "--vary", axis, "--out", At("out"))
            .Expect();

        Write("t\n0\n2\n", "b.csv");

        Assert.That(
            Tool.Run("sweep", Write(scenario), "--vary", axis, "--out", At("out")).Expect(2).Error,
            Does.Contain("b.csv has changed")
        );
    }

    [Test]
    public void A_misspelt_path_does_not_claim_the_folder()
    {
        Assert.That(
            Tool.Run("sweep", Write(), "--vary", "sevrers=1..3", "--out", At("out")).Expect(2).Error,
            Does.Contain("and 2 more").And.Contain("`servers`")
        );

        Sweep("--out", At("out")).Expect();
    }

    [Test]
    public void A_point_that_met_its_time_limit_is_kept_and_marked()
    {
        string[] words = ["sweep", Write(), "--vary", "run.maxSeconds=0.1", "--precision", "1e-6", "--out", At("out")];
        Outcome first = Tool.Run(words).Expect(3),
            again = Tool.Run(words).Expect(3);

        Assert.That(again.Out, Does.Contain("time limit").And.EqualTo(first.Out));
        Assert.That(again.Error, Does.Contain("done already"));
    }

    [TestCase("table")]
    [TestCase("csv")]
    [TestCase("json")]
    public void Merged_shards_give_the_output_of_one_machine(string format)
    {
        string[] sweep =
        [
            "sweep",
            Write(),
            "--vary",
            "arrivals.rate=0.3..1.1:0.2",
            "--vary",
            """service=0.5,{"type": "exponential", "mean": 1}""",
            "--format",
            format,
        ];
        Outcome whole = Tool.Run([.. sweep, "--out", At("whole")]).Expect(2);
        Array.ForEach(["3/3", "1/3", "2/3"], shard => Tool.Run([.. sweep, "--out", At("parts"), "--shard", shard]));

        Outcome merged = Tool.Run("merge", At("parts"), "--format", format).Expect(2);

        Func<string, string> comparable = format == "json" ? Tool.WithoutTiming : text => text;
        Assert.That(comparable(merged.Out), Is.EqualTo(comparable(whole.Out)));
        Assert.That(merged.Error, Is.EqualTo(whole.Error));
        Assert.That(
            Directory.GetFiles(At("parts")).Select(Path.GetFileName),
            Is.EquivalentTo(Directory.GetFiles(At("whole")).Select(Path.GetFileName)).And.Contain("results.csv")
        );
    }

    [Test]
    public void Merge_names_the_gaps_unless_a_part_will_do()
    {
        Sweep("--out", At("out"), "--shard", "1/2").Expect();

        Assert.That(
            Tool.Run("merge", At("out")).Expect(2).Error,
            Does.Contain("lacks 3 of its 6").And.Contain("point 4 is missing: servers=2 arrivals.rate=0.4")
        );
        Assert.That(
            Tool.Run("merge", At("out"), "--partial", "--format", "json")
                .Expect()
                .Json.GetProperty("points")
                .GetArrayLength(),
            Is.EqualTo(3)
        );
        Assert.That(At("out", "results.json"), Does.Not.Exist);
    }

    private Outcome Sweep(params string[] flags) => Tool.Run(["sweep", Write(), .. Grid, .. flags]);

    private string PointFile(int number) => At("out", "points", $"{number:000000}.json");
}
