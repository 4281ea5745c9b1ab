using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Reporting;

namespace QueueSim.Cli.Tests.Project;

/// <summary>
/// The kinds of file that release 0.2.0 added, as it read and wrote them. They stand for users' own, so they are never
/// edited or made again.
/// </summary>
public class ReleaseTwoTests : InScratchFolder
{
    private const string Goal = " day.json --target serviceLevel(1min)>=0.8 --interval 1h";

    private static readonly string Fixtures = Path.Combine(FormatOneTests.AllFixtures, "release-0.2");

    [TestCase("fit", "fit log.csv --arrival came --service talk --wait waited")]
    [TestCase("fitted", "run fit/scenario.json --precision 10%")]
    [TestCase("network", "run network.json")]
    [TestCase("run", "run day.json --set run.replications=4 --each OUT/each.csv")]
    [TestCase("sensitivity", "sensitivity day.json --by service.mean --by servers")]
    [TestCase("staff", "staff" + Goal)]
    [TestCase("roster", "roster" + Goal)]
    public void The_command_still_writes_every_file_field_and_column(string stored, string command)
    {
        Run(command + " --out OUT");

        foreach (string then in Directory.GetFiles(Stored(stored)))
        {
            Assert.That(NamesIn(At(Path.GetFileName(then))), Is.SupersetOf(NamesIn(then)), then);
        }
    }

    [TestCase("network.json", "network")]
    [TestCase("fit/scenario.json", "fitted")]
    [TestCase("staff/staffed.json", "staff")]
    [TestCase("roster/staffed.json", "roster")]
    public void The_scenario_still_gives_its_stored_result(string scenario, string stored)
    {
        RunResult then = ResultFormats.ReadJson(File.ReadAllText(Stored(stored, "result.json")));
        string policy = $$"""policies=[{"name":"{{then.Results[0].Policy}}"}]""";

        Outcome now = Tool.Run("run", Stored(scenario), "--set", policy, "--precision", "5%", "--format", "json");

        FormatOneTests.AssertAgree(ResultFormats.ReadJson(now.Expect().Out), then);
    }

    [Test]
    public void A_result_reads_the_same_from_its_json_its_workbook_and_its_csv()
    {
        RunResult json = ResultFormats.ReadJson(File.ReadAllText(Stored("run", "result.json"))),
            workbook = ResultFormats.ReadWorkbook(File.ReadAllBytes(Stored("run", "result.xlsx")));
        ResultRows csv = ResultFormats.ReadCsv(File.ReadAllText(Stored("run", "result.csv")));
        (string, double?, double)[] Rows(IEnumerable<Estimate> rows) =>
            [.. rows.Select(row => (row.Measure, row.From, row.Upper))];

        Assert.That(Rows(json.Windows), Has.Length.EqualTo(6));
        Assert.That(new[] { Rows(workbook.Windows), Rows(csv.Windows) }, Is.All.EqualTo(Rows(json.Windows)));
    }

    [Test]
    public void The_stored_needs_are_covered() =>
        Assert.That(
            Run("roster day.json --needs staff/shifts.csv --interval 1h --format json")
                .Json.GetProperty("rosterCost")
                .GetDouble(),
            Is.EqualTo(Json(Stored("roster", "result.json")).GetProperty("coveringCost").GetDouble())
        );

    [Test]
    public void The_sweep_folder_merges_to_its_stored_results() =>
        Assert.That(
            Run("merge sweep --out OUT --format csv").Lines.Select(line => line.Split(',')[..5]),
            Is.EqualTo(File.ReadLines(Stored("sweep", "results.csv")).Select(line => line.Split(',')[..5]))
        );

    private static string Stored(params string[] names) => Path.Combine([Fixtures, .. names]);

    private static JsonElement Json(string path) => JsonElement.Parse(File.ReadAllText(path));

    private static IEnumerable<string> NamesIn(string path) =>
        Path.GetExtension(path) switch
        {
            ".json" => FormatOneTests.Fields(Json(path)).Distinct(),
            ".csv" => File.ReadLines(path).First().Split(','),
            _ => ResultFormats.ReadWorkbook(File.ReadAllBytes(path)).Results.Select(row => row.Measure),
        };

    private Outcome Run(string command) =>
        Tool.Start(Tool.Program, [.. command.Split(' ').Select(word => word.Replace("OUT", Folder))], Fixtures)
            .Finish()
            .Expect();
}
