using System.Text.Json;
using OxyPlot;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Sensitivity;
using QueueSim.Studies.Staffing;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Tests;

public class PublicResultsTests
{
    private static readonly Simulator Simulator = new();

    private static readonly ScenarioDocument Day = ScenarioDocument.Parse(
        """
        { "arrivals": { "type": "poisson", "rate": 1 }, "service": { "type": "exponential", "mean": 0.9 },
          "horizon": { "time": 30 }, "window": 10, "measures": ["meanWait", "meanInSystem", "totalSojourn"],
          "policies": [ { "name": "=one, \"slow\"" }, { "name": "two", "servers": 2 } ],
          "estimator": "raw", "run": { "replications": 200 } }
        """
    );

    private static readonly ScenarioDocument HalfLoaded = ScenarioDocument.Parse(
        """
        { "arrivals": { "type": "poisson", "rate": 0.5 }, "service": { "type": "exponential", "mean": 1 },
          "measures": ["meanWait"], "run": { "customers": 100000 } }
        """
    );

    private static readonly RunResult Result = Simulator.Run(Day.Read());

    [Test]
    public void Json_reads_back_whole() =>
        Assert.That(ResultFormats.ReadJson(Result.ToJson()).ToJson(), Is.EqualTo(Result.ToJson()));

    [Test]
    public void Csv_reads_back_every_row([Values("\n", "\r\n")] string lineEnd, [Values("", "\uFEFF")] string mark)
    {
        var rows = ResultFormats.ReadCsv(mark + Result.ToCsv().ReplaceLineEndings(lineEnd));

        Assert.That(
            rows.Results.Select(row => (row.Policy, row.Value)),
            Is.EqualTo(Result.Results.Select(row => (row.Policy, row.Value)))
        );
        Assert.That(rows.Differences, Has.Count.EqualTo(3));
        Assert.That(rows.Windows, Is.Not.Empty);
        Assert.That(
            (Result with { Results = rows.Results, Differences = rows.Differences, Windows = rows.Windows }).ToCsv(),
            Is.EqualTo(Result.ToCsv())
        );
    }

    [Test]
    public void Other_text_is_refused([Values("", "{}", "[1]", "a,b\n1,2", "policy,measure,estimate\nx,y")] string text)
    {
        Assert.That(() => ResultFormats.ReadJson(text), Throws.TypeOf<InputException>());
        Assert.That(() => ResultFormats.ReadCsv(text), Throws.TypeOf<InputException>());
    }

    [Test]
    public void The_replications_average_to_the_raw_estimates()
    {
        var values = Simulator.Replications(Day.Read(), Result).ToLookup(row => (row.Policy, row.Measure));

        foreach (var estimate in Result.Results)
        {
            var rows = values[(estimate.Policy, estimate.Measure)].ToList();
            Assert.That(rows.Select(row => row.Replication), Is.EqualTo(Enumerable.Range(1, 200)));
            Assert.That(
                rows.Sum(row => row.Value * row.Weight) / rows.Sum(row => row.Weight),
                Is.EqualTo(estimate.Value).Within(1e-9),
                estimate.Measure
            );
        }
    }

    [Test]
    public void Each_chart_is_an_svg_and_models_that_draw()
    {
        var report = Simulator.Report(Day.Read(), Result);

        Assert.That(report.Figures.Select(figure => figure.FileName), Is.Not.Empty.And.Unique);
        foreach (var figure in report.Figures)
        {
            Assert.That(figure.ToSvg(), Does.Contain("</svg>"));
            Assert.That(figure.ToPlotModels(), Is.Not.Empty);
            foreach (var model in figure.ToPlotModels())
            {
                Assert.That(SvgExporter.ExportToString(model, 700, 400, isDocument: true), Does.Contain("<text"));
                Assert.That(model.GetLastPlotException(), Is.Null);
            }
        }

        Assert.That(report.ToHtml(), Does.Contain("<svg"));
    }

    [Test]
    public void A_sweep_gives_each_point_or_its_error()
    {
        var sweep = Simulator.Sweep(HalfLoaded, ["arrivals.rate=0.2,0.5,1.5"]);

        Assert.That(
            sweep.Points.Select(point => point.Result?.Results[0].Exact),
            Is.EqualTo(new double?[] { 0.25, 1, null }).Within(1e-9)
        );
        Assert.That(sweep.Points[2].Error, Is.Not.Empty);
        Assert.That(sweep.ValuesAt(sweep.Points[1]).Single(), Is.EqualTo("0.5"));
        Assert.That(sweep.Summarize().Figures.Single().ToSvg(), Does.Contain("</svg>"));
    }

    [TestCase("min", null)]
    [TestCase(null, "07:30")]
    [TestCase("min", "23:45")]
    [TestCase("h", "07:30")]
    [TestCase("d", "07:30")]
    [TestCase("s", "07:30")]
    [TestCase("min", "2026-03-02 23:45")]
    public void A_workbook_reads_back_whole(string? unit, string? start)
    {
        var written = Result with
        {
            TimeUnit = unit,
            Seed = long.MaxValue,
            Warnings = [new("a", "=b"), new("a", "c")],
            Seconds = double.NaN,
        };

        var read = ResultFormats.ReadWorkbook(
            written.ToWorkbook(start is null ? null : ScenarioText.ParseClock(start))
        );

        Assert.That(read.Windows, Is.Not.Empty);
        Assert.That(read.ToJson(), Is.EqualTo(written.ToJson()));
    }

    [Test]
    public void Other_bytes_are_no_run_s_workbook()
    {
        var sweep = Simulator.Sweep(HalfLoaded, ["servers=1"]).Summarize();

        Assert.That(() => ResultFormats.ReadWorkbook([]), Throws.TypeOf<InputException>());
        Assert.That(() => ResultFormats.ReadWorkbook(Result.ToWorkbook()[..500]), Throws.TypeOf<InputException>());
        Assert.That(() => ResultFormats.ReadWorkbook(Content(sweep, "results.xlsx")), Throws.TypeOf<InputException>());
    }

    [Test]
    public void A_summary_s_tables_have_a_cell_for_each_column_and_no_empty_column()
    {
        var tables = Result.Summarize(Day.Read()).Passages.OfType<Table>().ToList();

        Assert.That(tables, Has.Count.EqualTo(4), "The estimates, the differences, and each policy's windows.");
        Assert.That(
            tables[0].Rows.Where(row => row.IsHeading).Select(row => row.Cells.Single()),
            Is.EqualTo(["=one, \"slow\"", "two"])
        );
        foreach (var table in tables)
        {
            var rows = table.Rows.Where(row => !row.IsHeading).ToList();
            Assert.That(rows.Select(row => row.Cells.Count), Is.All.EqualTo(table.Columns.Count));
            Assert.That(table.Columns.Where((_, i) => rows.All(row => row.Cells[i] == "")), Is.Empty);
        }
    }

    // Only the second point names the file, so it is the folder's record of hashes that would open it.
    [Test]
    public void A_sweep_s_folder_opens_no_file_that_the_document_may_not()
    {
        string folder = Path.Combine(Path.GetTempPath(), Path.GetRandomFileName());
        string[] vary = ["""service=1,{"type":"empirical","file":"log.csv"}"""];
        var job = new SweepJob(Simulator, HalfLoaded.Restricted(_ => false), vary, new OutputFolder(folder));

        Assert.That(job.Check, Throws.TypeOf<InputException>().With.Message.Contains("outside the folders"));
    }

    [Test]
    public void Shards_cover_every_point_once([Values(1, 4, 50)] int shards)
    {
        var job = new SweepJob(Simulator, HalfLoaded, ["a=1..3", "b=1..7"]);

        Assert.That(
            Enumerable.Range(1, shards).SelectMany(shard => job.Run(shard, shards).Points).Select(point => point.Index),
            Is.EquivalentTo(Enumerable.Range(0, 21))
        );
    }

    // One server gives a mean wait of 1, and two give 1/15.
    [Test]
    public void A_staffing_plan_has_its_json_and_its_chart()
    {
        var scenario = HalfLoaded.Read();
        var goal = new StaffingGoal(Target.Parse("meanWait<=0.5", scenario));

        var summary = Simulator.Staff(scenario, goal).Summarize(HalfLoaded, scenario, goal);

        Assert.That(
            summary.Passages.OfType<Paragraph>().Single(each => each.Kind == ParagraphKind.Answer).Text,
            Does.Contain("2 servers")
        );
        foreach (string name in new[] { "result.json", "staffed.json" })
        {
            Assert.That(JsonElement.Parse(Content(summary, name)).GetProperty("servers").GetInt32(), Is.EqualTo(2));
        }

        Assert.That(summary.Figures.Single().ToSvg(), Does.Contain("</svg>"));
    }

    [Test]
    public void A_cancelled_sweep_is_not_complete() =>
        Assert.That(
            Simulator.Sweep(HalfLoaded, ["servers=1..3"], new() { Cancellation = new(canceled: true) }).IsComplete,
            Is.False
        );

    // The wait is rate / (1 - rate), whose slope at 1/2 is 4.
    [Test]
    public void A_sensitivity_gives_the_known_slope()
    {
        var found = Simulator.Sensitivity(HalfLoaded, ["arrivals.rate"]);

        Assert.That(found.Slopes.Single().Value, Is.EqualTo(4).Within(4.5 * found.Slopes[0].StandardError));
        Assert.That(found.Summarize(HalfLoaded.Read()).Figures.Single().ToSvg(), Does.Contain("</svg>"));
    }

    private static byte[] Content(Summary summary, string name)
    {
        using var bytes = new MemoryStream();
        summary.Files.Single(file => file.Name == name).WriteTo(bytes);
        return bytes.ToArray();
    }
}
