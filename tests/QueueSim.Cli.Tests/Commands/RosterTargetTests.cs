using QueueSim.Model;
using QueueSim.Reporting.Rosters;
using QueueSim.Rostering;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Tests.Commands;

public class RosterTargetTests : InScratchFolder
{
    private const string Day = """
        {
          "name": "<b>Calls</b>", "timeUnit": "min", "start": "2026-03-02 08:00",
          "arrivals": { "type": "poisson",
            "rate": { "type": "steps", "times": [0, 60, 120, 180], "values": [1, 3, 1.5, 1] } },
          "service": { "type": "exponential", "mean": 6 },
          "patience": { "type": "exponential", "mean": 5 },
          "horizon": { "time": 240 },
          "measures": ["serviceLevel(20s)"],
          "roster": { "shrinkage": 0.1, "shifts": [
            { "name": "=long", "length": "3h", "breaks": [{ "from": "1h", "to": "2h", "length": "30min" }],
              "cost": 50 },
            { "name": "short", "length": "2h", "cost": 44 }
          ] },
          "run": { "precision": 0.04, "maxSeconds": 600 }
        }
        """;

    private static readonly string[] Goal = ["--target", "serviceLevel(20s)>=0.8", "--interval", "30min"];

    [Test]
    public void A_roster_meets_its_target_in_another_run_and_is_no_dearer_than_covering_staff_s_counts()
    {
        Tool.Run(["staff", Write(Day), .. Goal, "--out", At("counts")]).Expect();
        double covering = Cost("--needs", At("counts", "shifts.csv"), "--interval", "30min");
        double each = Cost([.. Goal, "--out", At("each")]);
        double overall = Cost([.. Goal, "--overall", "--out", At("overall")]);

        Assert.That(each, Is.AtMost(covering));
        Assert.That(overall, Is.LessThan(each));
        Assert.That(Uppers("each", "windows"), Has.Length.EqualTo(8).And.All.AtLeast(0.8));
        Assert.That(Uppers("overall", "results").Single(), Is.InRange(0.8, 0.85));

        string report = File.ReadAllText(At("each", "report.html"));
        Assert.That(report, Does.Contain("at least 80% of customers are answered within 20 s").And.Not.Contain("<b>"));
        Assert.That(
            report[..report.IndexOf("How this was", StringComparison.Ordinal)],
            Does.Not.Contain("serviceLevel")
        );
        object[] first = Sheets.Read(At("each", "roster.xlsx"))["Roster"][1];
        Assert.That(first[1], Is.EqualTo(new DateTime(2026, 3, 2, 8, 0, 0)));
        Assert.That(first[3], Is.TypeOf<double>());
    }

    [Test]
    public void A_pool_with_redials_is_rostered()
    {
        Write(
            Day.Replace(
                "\"horizon\"",
                """
                "pools": { "own": { "servers": 1 }, "agency": { "servers": 4 } }, "servedBy": ["own", "agency"],
                "retry": { "probability": 0.5, "delay": 5 }, "horizon"
                """
            )
        );
        Cost([.. Goal, "--pool", "own", "--precision", "0.1", "--out", At("pool")]);

        Assert.That(Uppers("pool", "windows"), Is.All.AtLeast(0.8));
        Assert.That(Tool.Run(["roster", At("scenario.json"), .. Goal]).Expect(2).Error, Does.Contain("--pool"));
    }

    [Test]
    public void Arrivals_that_no_shift_can_meet_are_refused_by_their_interval() =>
        Assert.That(
            Tool.Run([
                    "roster",
                    Write(Day),
                    .. Goal,
                    "--set",
                    """roster.shifts=[{"name": "a", "length": 60, "earliest": 30}]""",
                ])
                .Expect(2)
                .Error,
            Does.Contain("from 08:00 to 08:30")
        );

    [Test]
    public void A_search_with_no_time_claims_nothing() =>
        Assert.That(
            string.Join(
                ' ',
                Tool.Run(["roster", Write(Day), .. Goal, "--set", "run.maxSeconds=1e-9", "--out", At("out")])
                    .Expect(3)
                    .Lines
            ),
            Does.Contain("has not been shown")
        );

    [Test]
    public void The_opening_sentence_owns_up_to_a_check_that_is_too_close_to_tell()
    {
        var goal = new StaffingGoal(new Target(new(MeasureKind.AbandonProbability), 0.2)) { Interval = 60 };
        var plan = new Simulator().Roster(
            ScenarioDocument.Parse(Day.Replace("0.04", "0.2", StringComparison.Ordinal)).Read(),
            goal
        );
        string Opening(Verdict verdict) => new RosterText(plan with { Verdict = verdict }).Answer();

        Assert.That(Opening(Verdict.Met), Does.StartWith("It takes").And.Not.Contain("to tell"));
        Assert.That(Opening(Verdict.Unsure), Does.EndWith("too close to the target to tell."));
        Assert.That(Opening(Verdict.Missed), Does.Contain("has not been shown"));
    }

    [Test]
    public void Customers_may_come_before_any_shift_can_start_only_if_they_can_wait()
    {
        const string Late = """roster.shifts=[{ "name": "a", "length": "1h", "earliest": "09:00" }]""";

        Outcome outcome = Tool.Run(["roster", Write(Day), .. Goal, "--overall", "--set", Late]).Expect(2);

        Assert.That(outcome.Error, Does.Contain("from 08:00 to 08:30, in which customers arrive"));
        string[] mail = ["--target", "serviceLevel(2h)>=0.8", "--interval", "1h", "--set", "patience=null"];
        Assert.That(Cost([.. mail, "--set", Late, "--precision", "20%"]), Is.Positive);
    }

    private double Cost(params string[] flags) =>
        Tool.Run(["roster", At("scenario.json"), .. flags, "--format", "json"])
            .Expect()
            .Json.GetProperty("rosterCost")
            .GetDouble();

    /// <summary>Four standard errors above each estimate of a plain run with another seed.</summary>
    private double[] Uppers(string folder, string list) =>
        [
            .. Tool.Run(
                    "run",
                    At(folder, "staffed.json"),
                    "--estimator",
                    "raw",
                    "--seed",
                    "77",
                    "--set",
                    "window=30",
                    "--set",
                    "run.replications=2000",
                    "--format",
                    "json"
                )
                .Expect()
                .Json.GetProperty(list)
                .EnumerateArray()
                .Select(row =>
                    row.GetProperty("estimate").GetDouble() + 4 * row.GetProperty("standardError").GetDouble()
                ),
        ];
}
