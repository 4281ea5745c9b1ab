using QueueSim.Cli.Slurm;

namespace QueueSim.Cli.Tests.Slurm;

/// <summary>
/// What can be checked without a cluster. The tool runs with an empty PATH, so that it finds no Slurm to ask.
/// </summary>
[Platform(Exclude = "Win")]
public class SlurmScriptTests : InScratchFolder
{
    [Test]
    public void The_script_of_a_dry_run_does_its_shard_whatever_the_paths_hold()
    {
        string folder = At("a b'c\"d $(touch oops)\n#SBATCH --wrong");
        string script = WithoutSlurm(
                "sweep",
                Write(name: "it's `here`.json"),
                "--vary",
                "servers=1..4",
                "--seed",
                "5",
                "--out",
                folder,
                "--slurm",
                "2",
                "--dry-run"
            )
            .Expect()
            .Out;
        Assert.That(folder, Does.Not.Exist);

        Tool.Start("sh", [Write(script, "job.sh")], Folder, ("SLURM_ARRAY_TASK_ID", "1")).Finish().Expect();

        Assert.That(script, Does.Contain("#SBATCH --array=0-1\n"));
        Assert.That(
            Directory.GetFiles(Path.Combine(folder, "points")).Select(Path.GetFileName),
            Is.EquivalentTo(new[] { "000002.json", "000004.json" })
        );
        Assert.That(File.ReadAllText(Path.Combine(folder, "points", "000002.json")), Does.Contain("\"seed\": 5"));
        Assert.That(At("oops"), Does.Not.Exist);
    }

    [TestCase("--time=5", "needs sbatch")]
    [TestCase("--array=1-9", "cannot be passed on")]
    public void What_cannot_be_submitted_is_refused(string option, string reason) =>
        Assert.That(
            WithoutSlurm("sweep", Write(), "--vary", "servers=1..4", "--out", At("out"), "--slurm", "2", "--", option)
                .Expect(2)
                .Error,
            Does.Contain(reason)
        );

    [TestCase("MaxArraySize            = 1001\nMaxJobCount = 10", 1001)]
    [TestCase("MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=500", 500)]
    [TestCase("", null)]
    public void The_limit_of_an_array_is_the_lower_of_two_settings(string config, int? limit) =>
        Assert.That(SlurmTools.ArrayLimit(config), Is.EqualTo(limit));

    [Test]
    public void The_merge_job_follows_the_array_to_its_cluster_whatever_the_user_asked_for()
    {
        var job = new SlurmJob([], "/study", 2) { UserOptions = ["--clusters=a,b", "--dependency=afterok:7"] };

        // Of two options that disagree, sbatch takes the later.
        Assert.That(
            job.MergeOptions("12", "b").TakeLast(3),
            Is.EqualTo(new[] { "--clusters=b", "--dependency=afterany:12", "--parsable" })
        );
    }

    private Outcome WithoutSlurm(params string[] words) =>
        Tool.Start(Tool.Program, words, Folder, ("PATH", Folder)).Finish();
}
