using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class FitAndStaffTests : InScratchFolder
{
    private const string ThreeAtOnce = """
        {
          "timeUnit": "min", "start": "09:00", "service": 6,
          "arrivals": { "type": "trace", "file": "log.csv", "column": "at" },
          "policies": [{ "name": "slow" }, { "name": "quick", "service": 1, "servers": 9 }]
        }
        """;

    [Test]
    public void Fit_prints_only_the_scenario_and_it_runs_as_it_stands()
    {
        string log = Write(Tool.Run("trace", Write(), "--set", "run.customers=3000").Expect().Out, "log.csv");
        Outcome fit = Tool.Run("fit", log, "--arrival", "arrival", "--service", "service", "--out", At("fit")).Expect();

        Assert.That(fit.Json.GetProperty("arrivals").GetProperty("type").GetString(), Is.EqualTo("poisson"));
        Assert.That(fit.Error, Does.Contain("AIC").And.Contain("the log replayed"));
        Assert.That(File.ReadAllText(At("fit", "scenario.json")), Is.EqualTo(fit.Out));
        Assert.That(Directory.GetFiles(At("fit"), "*.svg"), Has.Length.EqualTo(4));
        Tool.Run("run", At("fit", "scenario.json"), "--precision", "10%").Expect();
    }

    [Test]
    public void Fit_holds_its_scenario_against_the_waits_and_results_allow_for_its_error()
    {
        string centre = Path.Combine(Tool.ProjectRoot, "docs", "call-centre.json");
        string log = Write(Tool.Run("trace", centre, "--set", "horizon.time=2d").Expect().Out, "log.csv");
        string[] fit =
        [
            "fit",
            log,
            "--arrival",
            "arrival",
            "--service",
            "service",
            "--wait",
            "wait",
            "--outcome",
            "outcome",
            "--abandoned",
            "abandoned",
            "--measure",
            "serviceLevel(20s)",
        ];
        Outcome good = Tool.Run([.. fit, "--agent", "pool", "--out", At("fit")]).Expect();
        JsonElement rows = JsonElement.Parse(File.ReadAllText(At("fit", "check.json"))).GetProperty("rows");
        string[] lines = File.ReadAllLines(log)[1..];

        Assert.That(good.Error, Does.Contain("agrees with the log").And.Contain("By hour").And.Contain("By day"));
        Assert.That(Directory.GetFiles(At("fit"), "*.svg"), Has.Length.EqualTo(6));
        Assert.That(
            rows.EnumerateArray().Select(row => row.GetProperty("measure").GetString()),
            Is.EqualTo(new[] { "meanWait", "abandonProbability", "serviceLevel(20s)" })
        );
        Assert.That(
            rows[1].GetProperty("observed").GetDouble(),
            Is.EqualTo((double)lines.Count(line => line.Contains("abandoned", StringComparison.Ordinal)) / lines.Length)
                .Within(1e-12)
        );
        Assert.That(Tool.Run([.. fit, "--servers", "8"]).Expect().Error, Does.Contain("warning: The model disagrees"));
        Assert.That(Tool.Run([.. fit, "--measure", "utilization"]).Expect(2).Error, Does.Contain("--measure"));

        string[] run = ["run", At("fit", "scenario.json"), "--precision", "10%"];
        Assert.That(Tool.Run([.. run, "--out", At("run")]).Expect().Out, Does.Contain("With the fit"));
        Assert.That(File.ReadAllLines(At("run", "result.csv"))[0], Does.EndWith("fitLower,fitUpper,fitLimitedBy"));
        JsonElement row = JsonElement.Parse(File.ReadAllText(At("run", "result.json"))).GetProperty("results")[0];
        Assert.That(row.GetProperty("fitLower").GetDouble(), Is.LessThan(row.GetProperty("lower").GetDouble()));
    }

    [Test]
    public void Fit_says_that_the_service_is_a_placeholder_and_passes_the_date_order_on()
    {
        string log = Write("at\n01/02/2026 09:00\n02/02/2026 09:00\n", "log.csv");
        Assert.That(Tool.Run("fit", log).Expect(2).Error, Does.Contain("log.csv:2").And.Contain("--date-order"));

        Outcome fit = Tool.Run("fit", log, "--date-order", "monthFirst").Expect();
        Assert.That(fit.Error, Does.Contain("placeholder"));
        Assert.That(fit.Json.GetProperty("start").GetString(), Is.EqualTo("2026-01-02 09:00"));
        Assert.That(Tool.Run("trace", Write(fit.Out)).Expect().Lines[^1], Does.Contain(",2678400,"));
    }

    [Test]
    public void Staff_gives_the_count_beside_one_fewer()
    {
        Write("at\n9:00\n9:00\n9:00\n", "log.csv");
        JsonElement json = Tool.Run("staff", Write(ThreeAtOnce), "--target", "meanWait<=2min", "--format", "json")
            .Expect()
            .Json;

        Assert.That(
            (json.GetProperty("servers").GetInt32(), json.GetProperty("decided").GetBoolean()),
            Is.EqualTo((2, true))
        );
        Assert.That(
            json.GetProperty("results").EnumerateArray().Select(row => row.GetProperty("estimate").GetDouble()),
            Is.EqualTo(new[] { 6, 2 })
        );
        Assert.That(
            Tool.Run("staff", At("scenario.json"), "--target", "meanSojourn<=5").Expect(2).Error,
            Does.Contain("No count of servers")
        );
    }

    [Test]
    public void Staff_states_a_bound_with_its_unit()
    {
        Write("at\n9:00\n9:00\n9:00\n", "log.csv");
        Assert.That(
            Tool.Run("staff", Write(ThreeAtOnce), "--target", "meanWait<=120s").Expect().Out,
            Does.Contain("2 servers meet meanWait <= 2 min.")
        );
    }

    [TestCase]
    [TestCase("--interval", "30min")]
    public void Staff_on_one_replay_says_that_it_is_one_record_and_gives_no_margin(params string[] flags)
    {
        Write("at\n9:00\n9:00\n9:40\n", "log.csv");
        string[] staff = ["staff", Write(ThreeAtOnce), "--target", "meanWait<=1", .. flags];

        Assert.That(
            string.Join(' ', Tool.Run(staff).Expect().Lines),
            Does.Contain("one record, with no allowance for others").And.Not.Contain("±").And.Not.Contain("% CI")
        );
        Assert.That(Tool.Run([.. staff, "--format", "csv"]).Expect().Error, Does.Contain("warning: The arrivals are"));
    }

    [TestCase("meanWait", new[] { "meanWait", "waitQuantile(0.9)" })]
    [TestCase("WaitQuantile(0.90)", new[] { "WaitQuantile(0.90)" })]
    [TestCase(
        "null",
        new[] { "meanWait", "waitExceeds(0)", "meanSojourn", "meanQueueLength", "utilization", "waitQuantile(0.9)" }
    )]
    public void The_staffed_scenario_gains_the_target_s_measure(string measures, string[] wanted)
    {
        Write("at\n9:00\n9:00\n9:40\n", "log.csv");
        string[] flags = ["--target", "waitQuantile(0.9)<=1", "--interval", "30min", "--set", "measures=" + measures];
        Tool.Run(["staff", Write(ThreeAtOnce), .. flags, "--out", At("plan")]).Expect();

        JsonElement rows = Tool.Run("run", At("plan", "staffed.json"), "--format", "json")
            .Expect()
            .Json.GetProperty("results");
        Assert.That(
            rows.EnumerateArray().Select(row => row.GetProperty("measure").GetString()).Distinct(),
            Is.EqualTo(wanted)
        );
    }

    [Test]
    public void Staff_names_the_flag_whose_time_it_cannot_read() =>
        Assert.That(
            Tool.Run("staff", Write(), "--target", "meanWait<=1", "--interval", "0:30").Expect(2).Error,
            Does.Contain("--interval: \"0:30\"")
        );

    [Test]
    public void Staff_does_not_call_an_interval_close_that_it_had_no_time_for()
    {
        string[] words =
        [
            "--target",
            "meanWait<=1",
            "--interval",
            "30",
            "--set",
            "horizon.time=60",
            "--set",
            "run.maxSeconds=1e-9",
        ];
        Assert.That(
            Tool.Run(["staff", Write(), .. words]).Expect(3).Out,
            Does.Contain(" open").And.Not.Contain(" close")
        );
    }

    [Test]
    public void Staff_saves_the_scenario_with_its_shifts_where_it_still_finds_its_data()
    {
        Write("at\n9:00\n9:00\n9:00\n9:40\n", "log.csv");
        Outcome staff = Tool.Run(
                "staff",
                Write(ThreeAtOnce),
                "--target",
                "meanWait<=0",
                "--interval",
                "30min",
                "--policy",
                "quick",
                "--format",
                "csv",
                "--out",
                At("plan")
            )
            .Expect();
        JsonElement policies = JsonElement.Parse(File.ReadAllText(At("plan", "staffed.json"))).GetProperty("policies");

        Assert.That(
            staff.Lines[1..],
            Is.EqualTo(new[] { "0,30,09:00,3,true,meanWait,0,0,0", "30,60,09:30,1,true,meanWait,0,0,0" })
        );
        Assert.That(
            policies[1].GetProperty("servers").GetProperty("counts").EnumerateArray().Select(count => count.GetInt32()),
            Is.EqualTo(new[] { 3, 1 })
        );
        Assert.That(File.ReadAllText(At("plan", "staffing.svg")), Does.Contain("09:30"));
        Tool.Run("run", At("plan", "staffed.json")).Expect();
    }

    [Test]
    public void Staff_prints_its_shifts_by_the_clock_and_an_even_plan_as_one_count()
    {
        Write("at\n9:00\n9:40\n", "log.csv");
        Outcome staff = Tool.Run("staff", Write(ThreeAtOnce), "--target", "meanWait<=0", "--interval", "30min")
            .Expect();

        Assert.That(staff.Out, Does.Contain("with 1 server,").And.Contain("\"times\": [\"09:00\", \"09:30\"]"));
        Tool.Run("validate", At("scenario.json"), "--threads", "1").Expect();
    }

    [Test]
    public void Staff_claims_nothing_when_time_runs_out()
    {
        Outcome staff = Tool.Run(
                "staff",
                Write(),
                "--target",
                "waitExceeds(0)<=0.5",
                "--precision",
                "1e-9",
                "--set",
                "run.maxSeconds=0.5",
                "--format",
                "json"
            )
            .Expect(3);
        Assert.That(staff.Json.GetProperty("decided").GetBoolean(), Is.False);
    }
}
