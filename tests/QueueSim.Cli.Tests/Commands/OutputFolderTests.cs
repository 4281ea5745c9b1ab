namespace QueueSim.Cli.Tests.Commands;

/// <summary>--out destroys nothing that may be the user's own work.</summary>
public class OutputFolderTests : InScratchFolder
{
    private const string Log = "t\n0\n0\n1\n";

    [TestCase("result.json", "run")]
    [TestCase("result.json", "compare")]
    [TestCase("report.html", "plot")]
    [TestCase("estimators.json", "estimators")]
    [TestCase("staffed.json", "staff", "--target", "meanWait<=0")]
    [TestCase("results.json", "sweep", "--vary", "servers=1,2")]
    [TestCase("results.json", "sweep", "--vary", "servers=1,2", "--shard", "1/2")]
    public void A_scenario_that_is_replaced_is_kept(string name, params string[] command)
    {
        Write(Log, "log.csv");
        string scenario = Replaying("log.csv"),
            kept = At(name.Replace(".", ".old."));

        Outcome outcome = Tool.Run([command[0], Write(scenario, name), .. command[1..], "--out", Folder]).Expect();

        Assert.That(File.ReadAllText(kept), Is.EqualTo(scenario));
        Assert.That(outcome.Error, Does.Contain("kept as " + kept));
    }

    [Test]
    [Platform(Exclude = "Win")]
    public void A_data_file_is_kept_by_whatever_path_it_was_read_and_the_staffed_scenario_follows_it()
    {
        Directory.CreateDirectory(At("plan"));
        File.CreateSymbolicLink(At("log.csv"), Write(Log, Path.Combine("plan", "result.csv")));

        Tool.Run("staff", Write(Replaying("log.csv")), "--target", "meanWait<=0", "--out", At("plan")).Expect();

        Assert.That(File.ReadAllText(At("plan", "result.old.csv")), Is.EqualTo(Log));
        Assert.That(File.ReadAllText(At("plan", "result.csv")), Does.StartWith("policy,"));
        Assert.That(Tool.Run("trace", At("plan", "staffed.json")).Expect().Lines, Has.Length.EqualTo(4));
    }

    [Test]
    public void Every_edit_of_a_fitted_scenario_is_kept_and_an_unchanged_one_is_not()
    {
        string[] fit = ["fit", Write(Log, "log.csv"), "--out", Folder];
        Tool.Run(fit).Expect();
        Assert.That(Tool.Run(fit).Expect().Error, Does.Not.Contain("kept as"));

        foreach (string edit in new[] { "first", "second", "first" })
        {
            Write(edit);
            Assert.That(Tool.Run(fit).Expect().Out, Is.EqualTo(File.ReadAllText(At("scenario.json"))));
        }

        Assert.That(
            Directory.GetFiles(Folder, "*.old*").Select(file => (Path.GetFileName(file), File.ReadAllText(file))),
            Is.EquivalentTo(new[] { ("scenario.old.json", "first"), ("scenario.old-2.json", "second") })
        );
    }

    [Test]
    public void Earlier_results_are_replaced_without_a_word()
    {
        Tool.Run("run", Write(), "--out", Folder).Expect();

        Assert.That(Tool.Run("run", Write(), "--seed", "2", "--out", Folder).Expect().Error, Is.Empty);
        Assert.That(Directory.GetFiles(Folder), Has.Length.EqualTo(4));
    }

    private static string Replaying(string log) =>
        $$"""
            { "arrivals": { "type": "trace", "file": "{{log}}" }, "service": 2, "measures": ["meanSojourn"],
              "policies": [{ "name": "one" }, { "name": "slow", "service": 3 }] }
            """;
}
