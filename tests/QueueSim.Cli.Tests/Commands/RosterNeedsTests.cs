using System.Text.Json;

namespace QueueSim.Cli.Tests.Commands;

public class RosterNeedsTests : InScratchFolder
{
    private const string Week = """
        {
          "timeUnit": "min", "start": "2026-03-02 00:00",
          "roster": { "period": "7d", "shrinkage": 0.2, "shifts": [
            { "name": "full", "length": "8h", "breaks": [{ "from": "3h", "to": "5h", "length": "30min" }],
              "cost": 190 },
            { "name": "half", "length": "4h", "cost": 85, "earliest": "09:00", "latest": "16:00", "most": 6 }
          ] }
        }
        """;

    /// <summary>Six hours, with a long shift that has a break, and a short one that has limits.</summary>
    [Test]
    public void Small_rosters_cost_what_enumeration_finds([Range(1, 12)] int seed)
    {
        const int Hours = 6;
        var random = new Random(seed);
        int[] needs = [.. Enumerable.Range(0, Hours).Select(_ => random.Next(3))];
        (int longCost, int shortCost, int most) = (random.Next(20, 40), random.Next(10, 25), random.Next(1, 4));
        (bool wraps, double shrinkage) = (seed % 2 == 0, seed % 3 == 0 ? 0.3 : 0);
        string scenario = $$"""
            { "timeUnit": "h", "roster": { "shrinkage": {{shrinkage}}, "period": {{(
                wraps ? Hours : "null"
            )}}, "shifts": [
              { "name": "long", "length": 4, "breaks": [{ "from": 1, "to": 2, "length": 1 }], "cost": {{longCost}} },
              { "name": "short", "length": 2, "earliest": 1, "most": {{most}}, "cost": {{shortCost}} } ] } }
            """;
        (int[] Hours, int Cost, bool IsShort)[] ways =
        [
            .. from start in Enumerable.Range(0, wraps ? Hours : Hours - 3)
            from rest in Enumerable.Range(1, 2)
            select (Worked(start, 4, start + rest), longCost, false),
            .. Enumerable.Range(1, wraps ? Hours - 1 : Hours - 2).Select(start => (Worked(start, 2), shortCost, true)),
        ];
        bool Lacks(int[] people, int hour) => Math.Floor(people[hour] * (1 - shrinkage)) < needs[hour];
        int[] With(int[] people, int[] hours) =>
            [.. people.Select((count, hour) => count + (hours.Contains(hour) ? 1 : 0))];
        Dictionary<(string, int), double> known = [];
        double Cheapest(int[] people, int shorts)
        {
            var state = (string.Join(' ', people), shorts);
            return known.TryGetValue(state, out double cost) ? cost : known[state] = Search(people, shorts);
        }

        double Search(int[] people, int shorts) =>
            Enumerable.Range(0, Hours).FirstOrDefault(hour => Lacks(people, hour), -1) is >= 0 and int first
                ? ways.Where(way => way.Hours.Contains(first) && !(way.IsShort && shorts == most))
                    .Min(way => way.Cost + Cheapest(With(people, way.Hours), shorts + (way.IsShort ? 1 : 0)))
                : 0;

        JsonElement json = Cover(scenario, needs, "1h").Expect().Json;

        int[] atWork = json.GetProperty("roster")
            .EnumerateArray()
            .SelectMany(row => Enumerable.Repeat(row, row.GetProperty("count").GetInt32()))
            .Select(row =>
                Worked(
                    row.GetProperty("start").GetInt32(),
                    row.GetProperty("shift").GetString() == "long" ? 4 : 2,
                    [.. row.GetProperty("breaks").EnumerateArray().Select(time => time.GetInt32())]
                )
            )
            .Aggregate(new int[Hours], With);
        double least = Cheapest(new int[Hours], 0);
        Assert.That((Number(json, "rosterCost"), Number(json, "lowerBound")), Is.EqualTo((least, least)));
        Assert.That(Enumerable.Range(0, Hours).Where(hour => Lacks(atWork, hour)), Is.Empty);

        static int[] Worked(int start, int length, params int[] breaks) =>
            [.. Enumerable.Range(start, length).Except(breaks).Select(hour => hour % Hours)];
    }

    [Test]
    public void A_week_of_half_hours_comes_within_one_percent_of_its_bound_and_repeats()
    {
        int[] needs = [.. Enumerable.Range(0, 336).Select(i => (int)(60 - 50 * Math.Cos(i * Math.PI / 24) + i % 5))];
        JsonElement json = Cover(Week, needs, "30min").Expect().Json;

        Assert.That(
            Number(json, "lowerBound"),
            Is.InRange(0.99 * Number(json, "rosterCost"), Number(json, "rosterCost"))
        );
        Assert.That(
            Cover(Week, needs, "30min", "--threads", "1").Json.GetProperty("roster").GetRawText(),
            Is.EqualTo(json.GetProperty("roster").GetRawText())
        );
        var halves = json.GetProperty("roster")
            .EnumerateArray()
            .Where(row => row.GetProperty("shift").GetString() == "half");
        Assert.That(halves.Select(row => Number(row, "start") % 1440), Is.Not.Empty.And.All.InRange(540, 960));
        Assert.That(
            halves.GroupBy(row => (int)Number(row, "start") / 1440).Select(day => day.Sum(row => Number(row, "count"))),
            Is.All.AtMost(6)
        );
    }

    [Test]
    public void Breaks_whose_ranges_overlap_are_never_taken_at_once()
    {
        const string Scenario = """
            { "timeUnit": "h", "roster": { "shifts": [{ "name": "a", "length": 4, "breaks": [
              { "from": 1, "to": 2, "length": 1 }, { "from": 1, "to": 3, "length": 1 }] }] } }
            """;

        // One person who took both breaks in the second hour would cover this alone.
        Assert.That(Number(Cover(Scenario, [1, 0, 1, 1], "1h").Expect().Json, "rosterCost"), Is.EqualTo(8));
    }

    [TestCase("'earliest': '09:00'", "from 08:00 to 09:00")]
    [TestCase("'latest': '09:00'", "from 11:00 to 12:00")]
    [TestCase("'most': 2", "from 11:00 to 12:00")]
    [TestCase("'breaks': [{'from': '90min', 'length': '1h'}]", "do not fit")]
    public void A_need_that_cannot_be_covered_is_refused_by_its_interval(string more, string words) =>
        Assert.That(Cover(TwoHours(more), [1, 1, 0, 2], "1h").Expect(2).Error, Does.Contain(words));

    [Test]
    public void An_interval_that_does_not_divide_the_shifts_is_named_as_a_cause() =>
        Assert.That(Cover(TwoHours(""), [1, 1, 1], "45min").Expect(2).Error, Does.Contain("--interval that divides"));

    [TestCase("", 4)]
    [TestCase(", 'costs': {'server': '20/h'}", 80)]
    public void A_shift_with_no_cost_goes_by_its_length(string costs, double cost) =>
        Assert.That(
            Number(Cover(TwoHours("", costs), [1, 1, 1, 1], "1h").Expect().Json, "rosterCost"),
            Is.EqualTo(cost)
        );

    [TestCase("servers\n1.5\n", "whole number")]
    [TestCase("agents\n1\n", "no column")]
    [TestCase("from,to,servers,decided\n0,30,1,true\n30,60,1,true\n", "same --interval")]
    [TestCase("servers\n1\n\n2\n2\n", "needs.csv:3: The line is blank")]
    [TestCase("servers\n\n1\n2\n", "needs.csv:2: The line is blank")]
    [TestCase("time,servers\n08:00,1\n09:00,\n", "0 if nobody")]
    [TestCase("servers\n1\nclosed\n", "not a number. Give its number, or 0")]
    [TestCase("time,servers\n08:00,1\n08:30,1\n", "is 30 min after")]
    [TestCase("day,start,servers\nMon,8:00,1\nMon,9:00,1\nMon,11:00,1\n", "is 120 min after")]
    [TestCase("time,servers\n08:00,1\n08:01,1\n", "is 1 min after")]
    [TestCase("time,servers\n08:00,1\n08:00,1\n09:00,1\n", "needs.csv:3: The time in column \"time\" is 0 min")]
    [TestCase("time,servers\n2026-03-02 08:00,1\n2026-03-03 09:00,1\n", "is 1500 min after")]
    [TestCase("time,servers\n09:00,1\n10:00,1\n", "starts at 08:00")]
    [TestCase("time,servers\n8 AM,1\n9 AM,1\n1 PM,1\n", "is 240 min after")]
    [TestCase("time,servers\n08:00-09:00,1\n14:00 - 15:00,1\n", "is 360 min after")]
    [TestCase("time,servers\nMon 08:00,1\nTue 09:00,1\n", "is 1500 min after")]
    [TestCase("day,hour,servers\nMon,08:00,1\nTue,09:00,1\n", "is 1500 min after")]
    [TestCase("date,time,servers\n2026-03-09,08:00,1\n2026-03-11,09:00,1\n", "is 2940 min after")]
    [TestCase("servers,servers[a],servers[b]\n3,1,2\n", "--pool: `a` or `b`")]
    [TestCase("from,to,servers\n8,9,1\n9,10,1\n11,12,1\n", "should be 10")]
    public void A_faulty_file_of_needs_is_refused(string csv, string words) =>
        Assert.That(
            Tool.Run("roster", Write(TwoHours("")), "--needs", Write(csv, "needs.csv"), "--interval", "1h")
                .Expect(2)
                .Error,
            Does.Contain("needs.csv").And.Contain(words)
        );

    [TestCase("time,servers,talk\n8:00 AM,2,3:10\n9:00 AM,2,3:25\n")]
    [TestCase("from,to,servers\n23,24,2\n0,1,2\n")]
    [TestCase("servers\n\n2\n\n2\n\n")]
    public void Times_that_follow_each_other_and_evenly_spaced_rows_are_read(string csv) =>
        Assert.That(
            Number(
                Tool.Run(
                        "roster",
                        Write(TwoHours("")),
                        "--needs",
                        Write(csv, "needs.csv"),
                        "--interval",
                        "1h",
                        "--format",
                        "json"
                    )
                    .Expect()
                    .Json,
                "rosterCost"
            ),
            Is.EqualTo(4)
        );

    [TestCase("time,servers\n2026-03-11 08:00,1\n2026-03-11 09:00,1\n", 2, "begin on Wednesday 2026-03-11")]
    [TestCase("day,time,servers\nTue,08:00,1\nTue,09:00,1\n", 2, "begin on Tuesday")]
    [TestCase("from,to,servers\n0,30,1\n30,60,1\n", 0, "needs-times")]
    [TestCase("from,to,servers\n600,660,1\n660,720,1\n", 0, "needs-times")]
    [TestCase("time,servers\nearly,1\nlate,1\n", 0, "needs-times")]
    [TestCase("day,time,servers\nMonday,8 am,1\nMonday,9 am,1\n", 0, "")]
    [TestCase("date,time,servers\n09/03/2026,08:00–09:00,1\n09/03/2026,09:00–10:00,1\n", 0, "")]
    [TestCase("Date,Start Time,servers\n2026-03-09,09:00,1\n2026-03-09,10:00,1\n", 2, "begin at 09:00")]
    [TestCase("time,servers\n8:00-9:00 PM,1\n9:00-10:00 PM,1\n", 2, "begin at 20:00")]
    [TestCase("time,servers\n11:00-12:00 PM,1\n12:00-1:00 PM,1\n", 2, "begin at 11:00")]
    [TestCase("day,time,servers\nTue,08:00,1\n,09:00,1\n", 2, "begin on Tuesday")]
    [TestCase("date,time,servers\n2026-03-05 00:00:00,08:00,1\n2026-03-05 00:00:00,09:00,1\n", 2, "on Thursday")]
    [TestCase("hour,servers\n0,1\n1,1\n", 0, "needs-times")]
    [TestCase("aht,servers\n4:10,1\n4:20,1\n", 0, "If the first column")]
    [TestCase("to,from,servers\n09:00,08:00,1\n10:00,09:00,1\n", 0, "")]
    [TestCase("time,exported,servers\n08:00,2026-03-06,1\n09:00,2026-03-06,1\n", 0, "")]
    [TestCase("hour,servers\n8,1\n9,1\n", 0, "")]
    [TestCase("interval,servers\n1,1\n2,1\n", 0, "")]
    [TestCase("from,to,servers\n0,60,1\n60,120,1\n", 0, "")]
    public void The_rows_are_held_against_the_scenario_s_own_times(string csv, int code, string words)
    {
        string[] roster = ["roster", Write(TwoHours("")), "--set", "start=2026-03-09 08:00", "--interval", "1h"];

        Outcome outcome = Tool.Run([.. roster, "--needs", Write(csv, "needs.csv")]).Expect(code);

        Assert.That(outcome.Out + outcome.Error, words == "" ? Does.Not.Contain("Warning") : Does.Contain(words));
    }

    [Test]
    public void The_end_of_a_week_is_not_named_like_its_start()
    {
        string needs = Write("servers\n" + string.Join('\n', Enumerable.Repeat(1, 84)), "needs.csv");
        string[] roster = ["roster", Write(TwoHours("")), "--needs", needs, "--interval", "2h", "--out", At("out")];

        Tool.Run([.. roster, "--set", "start=2026-03-09 08:00"]).Expect();

        Assert.That(File.ReadAllText(At("out", "report.html")), Does.Contain("The next Monday"));
    }

    [Test]
    public void A_pool_has_its_own_column()
    {
        string needs = Write("servers,servers[a],servers[b]\n3,1,2\n3,1,2\n", "needs.csv");
        string[] roster = ["roster", Write(TwoHours("")), "--needs", needs, "--interval", "1h", "--format", "json"];

        Assert.That(Number(Tool.Run([.. roster, "--pool", "b"]).Expect().Json, "rosterCost"), Is.EqualTo(4));
    }

    [Test]
    public void Times_may_pass_midnight_and_a_scenario_with_no_start_is_told_of_theirs()
    {
        string scenario = Write("""{ "timeUnit": "h", "roster": { "shifts": [{ "name": "a", "length": 2 }] } }""");
        string[] roster =
        [
            "roster",
            scenario,
            "--needs",
            Write("time,servers\n23:00,1\n00:00,1\n", "needs.csv"),
            "--interval",
            "1h",
        ];

        Assert.That(string.Join(' ', Tool.Run(roster).Expect().Lines), Does.Contain("Add --set start=23:00"));
        Assert.That(
            string.Join(' ', Tool.Run([.. roster, "--set", "start=23:00"]).Expect().Lines),
            Does.Contain("01:00").And.Not.Contain("Warning")
        );
    }

    [Test]
    public void Shifts_keep_to_the_open_hours_where_that_costs_nothing()
    {
        const string Scenario = """
            { "timeUnit": "h", "roster": { "shifts": [{ "name": "a", "length": 4 }] } }
            """;

        var rows = Cover(Scenario, [0, 0, 0, 5, 2, 2, 2, 2, 2, 5, 0, 0, 0], "1h").Expect().Json.GetProperty("roster");

        Assert.That(
            rows.EnumerateArray().Select(row => (Number(row, "start"), Number(row, "count"))),
            Is.EqualTo(new[] { (3.0, 5.0), (6.0, 5.0) })
        );
    }

    [Test]
    public void Hours_that_are_paid_while_nobody_is_needed_are_stated() =>
        Assert.That(
            string.Join(
                ' ',
                Tool.Run(
                        "roster",
                        Write(TwoHours("")),
                        "--needs",
                        Write("servers\n3\n0\n", "needs.csv"),
                        "--interval",
                        "1h"
                    )
                    .Expect()
                    .Lines
            ),
            Does.Contain("3 fall at times when nobody is needed")
        );

    [Test]
    [Platform(Exclude = "Win")]
    public void Without_the_native_library_only_this_command_fails()
    {
        foreach (string file in Directory.GetFiles(AppContext.BaseDirectory))
        {
            File.Copy(file, At(Path.GetFileName(file)));
        }

        string[] roster =
        [
            "roster",
            Write(TwoHours(""), "shifts.json"),
            "--needs",
            Write("servers\n1\n1\n", "needs.csv"),
            "--interval",
            "1h",
        ];
        Assert.That(Tool.Start(At("queuesim"), roster).Finish().Expect(2).Error, Does.Contain("native library"));
        Tool.Start(At("queuesim"), ["run", Write()]).Finish().Expect();
    }

    private static string TwoHours(string more, string top = "") =>
        (
            "{'timeUnit': 'min', 'start': '08:00', "
            + $"'roster': {{'shifts': [{{'name': 'a', 'length': '2h', {more}}}]}}{top}}}"
        ).Replace('\'', '"');

    private static double Number(JsonElement json, string name) => json.GetProperty(name).GetDouble();

    private Outcome Cover(string scenario, int[] needs, string interval, params string[] more) =>
        Tool.Run([
            "roster",
            Write(scenario),
            "--needs",
            Write("servers\n" + string.Join('\n', needs), "needs.csv"),
            "--interval",
            interval,
            "--format",
            "json",
            .. more,
        ]);
}
