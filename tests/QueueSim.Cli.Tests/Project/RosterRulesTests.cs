using QueueSim.Model;
using QueueSim.Rostering;
using QueueSim.Scenarios;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Tests.Project;

/// <summary>Shifts that are built in C#.</summary>
public class RosterRulesTests
{
    private static readonly ShiftKind Half = new("half", 4);
    private static readonly StaffingGoal Hourly = new() { Interval = 1 };

    private static IEnumerable<TestCaseData> Faults =>
        [
            new(new RosterRules([]), "shifts"),
            new(new RosterRules([Half, Half with { Name = "Half" }]), "shifts"),
            new(new RosterRules([Half]) { Shrinkage = 1 }, "shrinkage"),
            new(new RosterRules([Half]) { Period = 0 }, "period"),
            Faulty(Half with { Length = double.NaN }, "length"),
            Faulty(Half with { Cost = -1 }, "cost"),
            Faulty(Half with { Most = -1 }, "most"),
            Faulty(Half with { Earliest = -1 }, "earliest"),
            Faulty(Half with { Earliest = 30, Latest = 2 }, "earliest"),
            Faulty(Half with { Breaks = [new(2, 1, 1)] }, "breaks"),
            Faulty(Half with { Breaks = [new(3.5, 3.5, 1)] }, "breaks"),
            Faulty(Half with { Breaks = [new(1, 3, 1), new(0, 3, 1)] }, "breaks"),
        ];

    /// <summary>Three hours of a night shift cost less than three of relief, so relief covers only its break.</summary>
    [Test]
    public void A_night_shift_goes_round_the_day()
    {
        var night = new ShiftKind("night", 4)
        {
            Earliest = 22,
            Latest = 1,
            Breaks = [new(2, 2, 1)],
            Cost = 10,
        };
        var relief = new ShiftKind("relief", 1) { Cost = 4 };
        int[] needs = [1, 2, .. new int[20], 2, 2];

        RosterPlan plan = With(new([night, relief]) { Period = 24 }).Cover(needs, Hourly);

        Assert.That(
            plan.Shifts.Select(shift => (shift.Name, shift.Count, shift.From)),
            Is.EquivalentTo(new[] { ("night", 2, 22.0), ("relief", 1, 0.0) })
        );
        Assert.That(plan.Cost, Is.EqualTo(24));
    }

    [Test]
    public void They_are_written_as_JSON_and_read_back()
    {
        var shift = Half with { Breaks = [new(1, 2, 0.5)], Cost = 7, Earliest = 1, Latest = 3, Most = 2 };
        var scenario = ScenarioDocument
            .Parse("""{ "timeUnit": "h", "arrivals": { "type": "poisson", "rate": 1 }, "service": 0.5 }""")
            .Read() with
        {
            Roster = new([shift]) { Shrinkage = 0.1, Period = 24 },
        };

        var read = ScenarioDocument.Parse(scenario.ToJson()).Read().Roster;

        Assert.That(read.Shifts.Single().Breaks, Is.EqualTo(shift.Breaks));
        Assert.That(read.Shifts.Single() with { Breaks = shift.Breaks }, Is.EqualTo(shift));
        Assert.That((read.Shrinkage, read.Period), Is.EqualTo((0.1, 24.0)));
    }

    [TestCaseSource(nameof(Faults))]
    public void A_fault_is_refused_at_its_key(RosterRules rules, string key)
    {
        var refusal = Assert.Throws<InputException>(() => With(rules).Cover([1, 1, 1, 1], Hourly));

        Assert.That(refusal.Problems.Select(problem => problem.Key), Is.EqualTo(new[] { "roster." + key }));
    }

    private static TestCaseData Faulty(ShiftKind shift, string key) => new(new RosterRules([shift]), "shifts.0." + key);

    private static Scenario With(RosterRules rules) =>
        new()
        {
            TimeUnit = "h",
            Policies = [],
            Roster = rules,
        };
}
