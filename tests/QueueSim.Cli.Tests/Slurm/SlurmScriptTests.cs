using QueueSim.Cli.Slurm;
using QueueSim.Model;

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

    [TestCase("-a 1-9", "--array")]
    [TestCase("-Ha1-9", "--array")]
    [TestCase("--hold --ar=1-9", "--array")]
    [TestCase("--wr true", "--wrap")]
    [TestCase("-V", "--version")]
    [TestCase("--time 5 other.sh", "not an option")]
    [TestCase("-k : -n2", "not an option")]
    public void An_option_that_would_spoil_the_array_is_refused_however_it_is_spelt(string words, string reason) =>
        Assert.That(
            Assert.Throws<InputException>(() => SbatchOptions.Read(words.Split(' '))).Message,
            Does.Contain(reason)
        );

    [TestCase("-Q --qui -HQv", "-Hv")]
    [TestCase("-QJ -a --comment -Q -Aalpha -pQ --account=a", "-J -a --comment -Q -Aalpha -pQ --account=a")]
    public void Quiet_is_left_out_and_values_are_not_taken_for_options(string words, string passedOn) =>
        Assert.That(SbatchOptions.Read(words.Split(' ')).Words, Is.EqualTo(passedOn.Split(' ')));

    [TestCase("MaxArraySize            = 1001\nMaxJobCount = 10000", 1001)]
    [TestCase("MaxArraySize = 1001\nMaxJobCount = 100", 68)]
    [TestCase("MaxArraySize = 1001\nMaxJobCount = 31", 1)]
    [TestCase("MaxArraySize = 100001\nSchedulerParameters = defer,max_array_tasks=500", 500)]
    [TestCase("", null)]
    public void The_limit_of_an_array_is_the_least_that_the_settings_and_thirty_other_jobs_leave(
        string config,
        int? limit
    ) => Assert.That(SlurmTools.ArrayLimit(config, jobsHeld: 30), Is.EqualTo(limit));

    [Test]
    public void The_merge_job_follows_the_array_to_its_cluster_whatever_the_user_asked_for()
    {
        var job = new SlurmJob([], "/study", 2)
        {
            UserOptions = SbatchOptions.Read(["--clusters=a,b", "--dependency=afterok:7"]),
        };

        // Of two options that disagree, sbatch takes the later.
        Assert.That(
            job.MergeOptions("12", "b").TakeLast(3),
            Is.EqualTo(new[] { "--clusters=b", "--dependency=afterany:12", "--parsable" })
        );
    }

    private Outcome WithoutSlurm(params string[] words) =>
        Tool.Start(Tool.Program, words, Folder, ("PATH", Folder)).Finish();
}
