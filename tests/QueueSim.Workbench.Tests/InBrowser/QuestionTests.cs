using System.Text;
using OpenQA.Selenium;

namespace QueueSim.Workbench.Tests.InBrowser;

public class QuestionTests : InChromium
{
    private const string Day = """
        {
          "timeUnit": "min", "start": "09:00",
          "arrivals": { "type": "poisson", "rate": "30/h" }, "service": { "type": "exponential", "mean": 4 },
          "servers": 4, "horizon": { "time": "8h" }, "measures": ["serviceLevel(20s)"], "run": { "precision": 0.1 }
        }
        """;

    [Test]
    public void A_model_is_kept_as_a_policy_and_compared_with_a_change()
    {
        Open("compare.json");
        Press("Compare");
        Press("Keep this model, and try a change");
        Find(".scope");
        Retype(Box("servers"), "2");

        string verdict = Shows(".answer:not(.stale) > p.answer", "\"change 1\" is best");
        Press("Save");
        Find(".saved");
        Press("Estimates");
        Shows("[data-state=final] > p.answer", verdict);

        Assert.That(
            File.ReadAllText(Scratch.At("compare.json")),
            Does.Contain("""{ "name": "change 1", "servers": 2 }""")
        );
        Assert.That(RunShownCommand().ReplaceLineEndings(" "), Does.Contain(verdict).IgnoreCase);
    }

    [Test]
    public void The_report_the_workbook_and_the_scenario_are_downloaded()
    {
        Open("download.json");

        Array.ForEach(["Workbook", "Report", "Scenario"], label => Press(label));

        Assert.That(
            Reporting.ResultFormats.ReadWorkbook(Downloaded("result.xlsx")).Results[0].Value,
            Is.EqualTo(1).Within(0.05)
        );
        Assert.That(
            Encoding.UTF8.GetString(Downloaded("report.html")),
            Does.Contain("queuesim plot download.json").And.Contain("<svg")
        );
        Assert.That(Encoding.UTF8.GetString(Downloaded("download.json")), Is.EqualTo(Scratch.HalfLoaded));
    }

    [Test]
    public void A_sweep_the_slopes_and_the_staff_are_those_of_their_commands()
    {
        Open("studies.json");
        Estimates(1);

        Press("Sweep", ".tabs");
        Choose("#panel-Sweep select", "arrivals.rate (0.5)");
        Holds(Find("#panel-Sweep input"), "0.45,0.475,0.5");
        Press("Sweep", "#panel-Sweep");
        Find("#panel-Sweep img");
        AssertThatTheCommandPrintsTheFirstTable();

        Press("Sensitivity");
        Press("Find the slopes");
        Find("#panel-Sensitivity img");
        AssertThatTheCommandPrintsTheFirstTable();

        // In M/M/c at half an erlang, 58% start within 20 s with one server, and 94% with two.
        Press("Staff");
        Press("Find the staff");
        Assert.That(Find("#panel-Staff p.answer").Text, Does.Contain("2 servers"));
        AssertThatTheCommandPrintsTheFirstTable();

        Retype(Find("#panel-Staff input[size='7']"), "99%" + Keys.Tab);
        Shows("#panel-Staff .badge", "Out of date");
    }

    [Test]
    public void A_roster_is_found_for_shifts_that_are_added_here()
    {
        Open("roster.json", Day);
        Press("Roster");
        Press("Add a full and a half shift");
        Retype(Find("#panel-Roster input[placeholder='30min']"), "2h");
        Press("Save");
        Find(".saved");

        Press("Find the roster");

        Find("#panel-Roster img");
        AssertThatTheCommandPrintsTheFirstTable();
    }

    [Test]
    public void Long_work_is_stopped()
    {
        Open(
            "stopped.json",
            Scratch.HalfLoaded.Replace("\"precision\": 0.02", "\"precision\": 1e-7, \"maxSeconds\": 3000")
        );
        Find("[data-state=interim]");
        Press("Stop");
        Shows(".badge", "Cut short");

        Press("Sensitivity");
        Press("Find the slopes");
        Find("#panel-Sensitivity progress");
        Press("Stop");

        Shows("#panel-Sensitivity .badge", "Stopped");
    }

    [Test]
    public void A_log_is_uploaded_fitted_beside_what_happened_and_opened()
    {
        // M/M/1 with a mean gap of 60 s and a mean service of 30 s, by Lindley's recursion.
        var random = new Random(1);
        var log = new StringBuilder("came;talk;waited\n");
        for ((int row, double came, double free) = (0, 0, 0); row < 1500; row++)
        {
            came -= 60 * Math.Log(random.NextDouble());
            (double talk, double wait) = (-30 * Math.Log(random.NextDouble()), Math.Max(0, free - came));
            free = came + wait + talk;
            log.AppendLine(FormattableString.Invariant($"{came:F2};{talk:F2};{wait:F2}"));
        }

        string path = Path.Combine(Scratch.Outside, "calls <1>.csv");
        File.WriteAllText(path, log.ToString());
        NewTab();

        Browser.FindElement(By.CssSelector("input[type=file]")).SendKeys(path);
        Choose("select[aria-label='What came holds']", "arrival time");
        Choose("select[aria-label='What talk holds']", "service time");
        Choose("select[aria-label='What waited holds']", "wait");
        Press("Fit a scenario");

        Shows(".log .answer", "meanWait");
        Find(".log .pictures img");
        Assert.That(File.ReadAllText(Scratch.At("calls -1.csv")), Is.EqualTo(log.ToString()));
        Assert.That(RunShownCommand(), Does.Contain("poisson"));
        Press("Open as a scenario");
        Find("[data-state=final]");
    }

    [Test]
    public void An_upload_past_the_limit_is_refused_before_it_is_copied()
    {
        string path = Path.Combine(Scratch.Outside, "huge.csv");
        using (FileStream file = File.Create(path))
        {
            file.SetLength(100_000_001);
        }

        NewTab();
        Browser.FindElement(By.CssSelector("input[type=file]")).SendKeys(path);

        Shows(".faults", "up to 100 MB");
        Assert.That(Directory.GetFiles(Scratch.Folder.Root), Has.None.Contain("huge").And.None.EndWith(".draft"));
    }

    private void AssertThatTheCommandPrintsTheFirstTable()
    {
        string[] cells = [.. Find(".answer table").FindElements(By.TagName("td")).Select(cell => cell.Text.Trim())];
        string printed = RunShownCommand();

        Assert.That(cells, Has.Some.Match(@"\d"));
        Assert.That(cells.Where(cell => !printed.Contains(cell)), Is.Empty, printed);
    }
}
