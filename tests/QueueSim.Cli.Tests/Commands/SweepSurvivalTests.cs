using System.Diagnostics;

namespace QueueSim.Cli.Tests.Commands;

/// <summary>Real processes that are killed, interrupted, starved of disk or run side by side.</summary>
[Platform("Linux")]
public class SweepSurvivalTests : InScratchFolder
{
    private string[] sweep;

    private string[] PointFiles =>
        Directory.Exists(At("out", "points")) ? Directory.GetFiles(At("out", "points"), "*.json") : [];

    [SetUp]
    public void WriteScenario() =>
        sweep = ["sweep", Write(), "--vary", "run.seed=1..40", "--set", "run.customers=200000", "--format", "json"];

    [Test]
    public void Kill_9_costs_only_the_points_under_way()
    {
        for (int kills = 0; kills < 3; kills++)
        {
            int before = PointFiles.Length;
            Process process = Tool.Start(Tool.Program, [.. sweep, "--out", At("out")]);
            Tool.WaitUntil(() => PointFiles.Length > before + kills || process.HasExited, "more points");
            process.Kill();
            Outcome outcome = process.Finish();
            Assert.That(kills > 0 || outcome.Code == 128 + 9, "The sweep ended before it could be killed.");
        }

        AssertThatItResumes();
    }

    [Test]
    public void A_full_disk_costs_only_the_points_under_way()
    {
        // A small disk that only this process tree sees. What it holds at the end is copied out.
        const string OnASmallDisk =
            """mount -t tmpfs -o nr_blocks=10 tmpfs small && "$@"; code=$?; cp -r small out; exit $code""";
        Directory.CreateDirectory(At("small"));
        if (Tool.Start("sh", ["-c", "unshare -rm mount -t tmpfs tmpfs small"], Folder).Finish().Code != 0)
        {
            Assert.Ignore("This system does not let a test mount a small disk.");
        }

        Outcome outcome = Tool.Start(
                "unshare",
                ["-rm", "sh", "-c", OnASmallDisk, "sh", Tool.Program, .. sweep, "--out", "small"],
                Folder
            )
            .Finish()
            .Expect(2);

        Assert.That(outcome.Error, Does.Contain("No space left").And.Not.Contain("   at "));
        Assert.That(Directory.GetFiles(At("out", "points")), Is.EquivalentTo(PointFiles).And.Length.InRange(1, 39));
        AssertThatItResumes();
    }

    [Test]
    public void A_point_that_Ctrl_C_cut_short_is_not_kept()
    {
        Process process = Tool.StartInterruptible(
            "sweep",
            Write(),
            "--vary",
            "run.customers=1e4,1e13",
            "--threads",
            "2",
            "--out",
            At("out")
        );
        Tool.WaitUntil(() => PointFiles.Length > 0, "the short point");

        process.Interrupt();

        Assert.That(process.Finish().Expect(130).Error, Does.Contain("Run the same command again"));
        Assert.That(
            Tool.Run("merge", At("out")).Expect(2).Error,
            Does.Contain("point 2 is missing").And.Not.Contain("point 1 is")
        );
    }

    [Test]
    public void Shards_that_overlap_share_a_folder_safely()
    {
        Process[] shards = Array.ConvertAll(["1/2", "2/2", "1/3"], shard =>
            Tool.Start(Tool.Program, [.. sweep, "--out", At("out"), "--shard", shard])
        );
        Array.ForEach(shards, shard => shard.Finish().Expect());

        Assert.That(
            Tool.WithoutTiming(Tool.Run("merge", At("out"), "--format", "json").Expect().Out),
            Is.EqualTo(Tool.WithoutTiming(Tool.Run(sweep).Out))
        );
    }

    private void AssertThatItResumes()
    {
        Dictionary<string, string> kept = PointFiles.ToDictionary(file => file, File.ReadAllText);

        Outcome resumed = Tool.Run([.. sweep, "--out", At("out")]).Expect();

        // A point that was done again would have another timing.
        Assert.That(kept, Is.Not.Empty);
        Assert.That(kept.Keys.Where(file => File.ReadAllText(file) != kept[file]), Is.Empty);
        Assert.That(Tool.WithoutTiming(resumed.Out), Is.EqualTo(Tool.WithoutTiming(Tool.Run(sweep).Out)));
    }
}
