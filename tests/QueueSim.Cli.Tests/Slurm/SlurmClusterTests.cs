using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace QueueSim.Cli.Tests.Slurm;

/// <summary>
/// Sweeps on a real Slurm of one node, which these tests start for themselves. No other cluster is ever used.
/// </summary>
[Platform("Linux")]
public partial class SlurmClusterTests : InScratchFolder
{
    private Process cluster;
    private string home;

    [OneTimeSetUp]
    public void StartCluster()
    {
        home = Directory.CreateTempSubdirectory("queuesim-slurm-").FullName;
        cluster = Tool.Start(
            "bash",
            [
                Path.Combine(Tool.ProjectRoot, "tests", "QueueSim.Cli.Tests", "Slurm", "one-node-slurm"),
                home,
                .. FreePorts(),
            ]
        );
        if (cluster.StandardOutput.ReadLine() != "ready")
        {
            (Outcome outcome, cluster) = (cluster.Finish(), null);
            Tool.Skip("The Slurm tests cannot run: " + outcome.Expect(77).Error);
        }
    }

    [OneTimeTearDown]
    public void StopCluster()
    {
        cluster?.Finish();
        cluster?.Dispose();
        Directory.Delete(home, recursive: true);
    }

    [Test]
    public void A_job_array_with_a_requeued_task_gives_the_result_of_a_local_sweep()
    {
        string folder = At("it's 100%a \"study\" $HOME");
        string[] sweep =
        [
            "sweep",
            Write(name: "my `queue`.json"),
            "--vary",
            "arrivals.rate=0.2..1:0.2",
            "--vary",
            "run.seed=1..6",
            "--set",
            "run.customers=2e6",
        ];

        Outcome submitted = OnCluster(
                Tool.Program,
                [
                    .. sweep,
                    "--out",
                    folder,
                    "--slurm",
                    "5",
                    "--",
                    "--time=9",
                    "--dependency=singleton",
                    "--comment=for the test",
                ]
            )
            .Expect();

        string array = ArrayId().Match(submitted.Out).Groups[1].Value;
        Assert.That(submitted.Error, Does.Contain("Using 3 shards, not 5"));
        Assert.That(submitted.Out, Does.Contain("squeue"));
        Assert.That(
            OnCluster("scontrol", "show", "job", array).Out,
            Does.Contain("Comment=for the test").And.Contain("TimeLimit=00:09:00")
        );

        Tool.WaitUntil(() => File.Exists(Path.Combine(folder, "points", "000001.json")), "the first point");
        OnCluster("scontrol", "requeue", array + "_0").Expect();
        WaitForTheJobs(() => OnCluster("scontrol", "update", $"JobId={array}_0", "StartTime=now"));

        Assert.That(File.ReadAllText(Path.Combine(folder, "logs", "shard-0.log")), Does.Contain("done already"));
        Assert.That(
            Tool.WithoutTiming(File.ReadAllText(Path.Combine(folder, "results.json"))),
            Is.EqualTo(Tool.WithoutTiming(Tool.Run([.. sweep, "--format", "json"]).Expect(2).Out))
        );
    }

    [Test]
    public void A_task_uses_the_CPUs_that_Slurm_grants()
    {
        string folder = At(@"back\slash");

        OnCluster(
                Tool.Program,
                "sweep",
                Write(),
                "--vary",
                "servers=1,2",
                "--out",
                folder,
                "--slurm",
                "1",
                "--threads",
                "1",
                "--verbose",
                "--",
                "--cpus-per-task=2"
            )
            .Expect();
        WaitForTheJobs();

        Assert.That(File.ReadAllText(Path.Combine(folder, "logs", "shards.log")), Does.Contain("on 2 threads"));
        Assert.That(Path.Combine(folder, "results.csv"), Does.Exist);
    }

    [Test]
    public void An_option_that_sbatch_refuses_is_reported()
    {
        Outcome outcome = OnCluster(
                Tool.Program,
                "sweep",
                Write(),
                "--vary",
                "servers=1,2",
                "--out",
                At("out"),
                "--slurm",
                "2",
                "--",
                "--partition=none"
            )
            .Expect(2);

        Assert.That(outcome.Error, Does.Contain("sbatch submitted no job").And.Contain("partition"));
    }

    [Test]
    public void Neither_quiet_nor_an_array_in_the_environment_upsets_the_jobs_and_sbatch_s_words_are_shown()
    {
        Outcome outcome = Tool.Start(
                Tool.Program,
                ["sweep", Write(), "--vary", "servers=1,2", "--out", At("out"), "--slurm", "2", "--", "-Q", "-v"],
                Folder,
                ("SLURM_CONF", Path.Combine(home, "slurm.conf")),
                ("SBATCH_ARRAY_INX", "0")
            )
            .Finish()
            .Expect();
        WaitForTheJobs();

        Assert.That(outcome.Error, Does.Contain("sbatch: defined options"));
        Assert.That(
            File.ReadAllText(At("out", "logs", "shard-1.log")),
            Does.Not.Contain("Simulating"),
            "-v is not ours"
        );
        Assert.That(At("out", "results.csv"), Does.Exist);
    }

    [Test]
    public void A_test_only_gives_Slurm_s_estimate_and_leaves_nothing_behind()
    {
        string[] sweep = ["sweep", Write(), "--vary", "servers=1,2", "--out", At("out"), "--slurm", "2"];

        Outcome outcome = OnCluster(Tool.Program, [.. sweep, "--", "--test"]).Expect();

        Assert.That(outcome.Error, Does.Contain("to start at").And.Contain("Nothing was submitted"));
        Assert.That(At("out"), Does.Not.Exist);
    }

    private static string[] FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0),
            second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return [$"{((IPEndPoint)first.LocalEndpoint).Port}", $"{((IPEndPoint)second.LocalEndpoint).Port}"];
    }

    [GeneratedRegex("job array ([0-9]+)")]
    private static partial Regex ArrayId();

    /// <summary>Slurm holds a requeued task back for two minutes, unless it is hurried.</summary>
    private void WaitForTheJobs(Action hurry = null) =>
        Tool.WaitUntil(
            () =>
            {
                Thread.Sleep(300);
                hurry?.Invoke();
                return OnCluster("squeue", "--noheader").Expect().Out.Length == 0;
            },
            "the jobs to end"
        );

    private Outcome OnCluster(string program, params string[] words) =>
        Tool.Start(program, words, Folder, ("SLURM_CONF", Path.Combine(home, "slurm.conf"))).Finish();
}
