using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Scenarios.Writing;
using static QueueSim.Scenarios.Writing.JsonParts;

namespace QueueSim.Scenarios;

/// <summary>Writes a scenario that was built in C# as a scenario file.</summary>
public static class ScenarioJson
{
    /// <summary>
    /// The text of a file that holds all of the scenario, its data too. Each policy states its whole model.
    /// </summary>
    /// <exception cref="InputException">
    /// It has a part that no file can give, such as a measure, a law or a routing rule of your own.
    /// </exception>
    public static string ToJson(this Scenario scenario)
    {
        var (run, usual) = (scenario.Run, new RunSettings());
        var models = scenario.Policies is [{ Name: "default" } only]
            ? new ModelWriter(only.Model).ToKeys()
            : Keys(
                (
                    "policies",
                    List(scenario.Policies, policy =>
                        Keys(("name", policy.Name)).With(new ModelWriter(policy.Model).ToKeys())
                    )
                )
            );
        var settings = Keys(
            ("precision", Unless(run.Precision, usual.Precision)),
            ("replications", run.Replications),
            ("customers", run.Customers),
            ("warmup", run.WarmUp),
            ("confidence", Unless(run.Confidence, usual.Confidence)),
            ("seed", run.Seed),
            ("maxSeconds", run.MaxSeconds)
        );
        string text = ScenarioWriter.Write(
            Keys(
                    ("name", scenario.Name),
                    ("description", scenario.Description),
                    ("timeUnit", scenario.TimeUnit),
                    ("start", ScenarioWriter.Clock(scenario.Start))
                )
                .With(models)
                .With(
                    Keys(
                        (
                            "measures",
                            List(scenario.Measures, each =>
                                each.Kind.IsOwn() ? throw NoForm($"The measure {each.Name}") : each.Name
                            )
                        ),
                        ("window", scenario.Window),
                        ("estimator", Unless(scenario.Estimator, "auto")),
                        ("run", settings),
                        ("roster", scenario.Roster is { } rules ? Roster(rules) : null)
                    )
                )
        );
        CheckReadsBack(scenario, text);
        return text;
    }

    private static JsonObject Roster(RosterRules rules) =>
        Keys(
            ("shifts", List(rules.Shifts, Shift)),
            ("shrinkage", Unless(rules.Shrinkage, 0)),
            ("period", rules.Period)
        );

    private static JsonObject Shift(ShiftKind shift) =>
        shift.Latest < shift.Earliest
            ? throw new InputException(
                $"The starts of the shift \"{shift.Name}\" go round the day's end, which only clock times can say. "
                    + "Give them in the file itself, as in \"earliest\": \"22:00\", \"latest\": \"02:00\"."
            )
            : Keys(
                ("name", shift.Name),
                ("length", shift.Length),
                (
                    "breaks",
                    List(shift.Breaks, each => Keys(("from", each.From), ("to", each.To), ("length", each.Length)))
                ),
                ("cost", shift.Cost),
                ("earliest", Unless(shift.Earliest, 0)),
                ("latest", Unless(shift.Latest, double.PositiveInfinity)),
                ("most", shift.Most)
            );

    private static void CheckReadsBack(Scenario scenario, string text)
    {
        Station[] stations = [.. scenario.Policies.SelectMany(policy => policy.Model.Stations)];
        var read = ScenarioDocument
            .Parse(text)
            .Read(
                new(
                    [.. stations.Select(each => each.Discipline).Distinct()],
                    [.. stations.Select(each => each.Dispatch).Distinct()]
                )
            );

        // A file's day follows from its unit of time.
        static IEnumerable<double?> Days(Scenario of) =>
            from policy in of.Policies
            from trace in policy.Model.Classes.Select(each => each.Arrivals).OfType<TraceArrivals>()
            where trace.Volume != 1
            select trace.Day;
        if (!Days(read).SequenceEqual(Days(scenario)))
        {
            throw NoForm("A trace with a volume, and a day that is not that of the time unit,");
        }
    }
}
