using System.Text.Json;
using System.Text.Json.Nodes;
using QueueSim.Cli.Commands;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Staffing;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Output;

/// <summary>Prints a staffing plan, and saves it with its chart and the scenario that has it.</summary>
internal sealed class StaffingOutput(
    CommandContext context,
    LoadedScenario loaded,
    StaffingGoal goal,
    StaffingPlan plan
)
{
    private const string ScenarioFile = "staffed.json";

    private readonly ClockStart? start = loaded.Scenario.Start;

    private string Verdict => StaffingText.Verdict(plan, goal.Tested, start);

    /// <summary>Gives the exit code.</summary>
    public int Print()
    {
        if (context.Format != OutputFormat.Table)
        {
            context.Terminal.Say(Verdict);
        }

        if (plan.Intervals.Count > 0 && context.Format == OutputFormat.Csv)
        {
            StaffingData.WriteShifts(context.Out, plan, start);
            return ExitCode.Of(plan.Result);
        }

        // The table of shifts holds the windows already.
        RunResult shown =
            context.Format == OutputFormat.Table ? plan.Result with { Windows = [], Differences = [] } : plan.Result;
        return ResultOutput.Print(context, shown, start, WriteFields, PrintVerdict);
    }

    public void Save()
    {
        if (context.Get(Flags.Out) is not { } folder)
        {
            return;
        }

        ResultOutput.Save(context, plan.Result, WriteFields);
        StaffingChart.Of(plan, goal.Tested, start).Save(Path.Combine(folder, "staffing.svg"));
        AtomicFile.Write(Path.Combine(folder, ScenarioFile), Staffed());
        if (plan.Intervals.Count > 0)
        {
            using var csv = new StringWriter();
            StaffingData.WriteShifts(csv, plan, start);
            AtomicFile.Write(Path.Combine(folder, "shifts.csv"), csv.ToString());
        }

        context.Terminal.Say(
            $"Wrote the plan, its chart and {Path.Combine(folder, ScenarioFile)}, which is the scenario with "
                + "these servers."
        );
    }

    // The copy lies in another folder, so its data files go by their full paths.
    private static void Anchor(JsonNode? node, string folder)
    {
        if (
            node is JsonObject fields
            && fields["file"]?.GetValueKind() == JsonValueKind.String
            && fields.ContainsKey("type")
        )
        {
            fields["file"] = Path.GetFullPath((string)fields["file"]!, folder);
        }

        foreach (JsonNode? child in (node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? [])
        {
            Anchor(child, folder);
        }
    }

    private void WriteFields(Utf8JsonWriter writer) => StaffingData.WriteFields(writer, plan, goal.Tested);

    private void PrintVerdict()
    {
        context.Terminal.Paragraph(Verdict);
        if (plan.Intervals.Count == 0)
        {
            return;
        }

        string? unit = plan.Result.TimeUnit;
        string[] headers =
        [
            "From",
            "To",
            "Servers",
            .. goal.Tested.SelectMany(target => new[] { Cells.Title(target.Measure.Name, unit), "With one fewer" }),
            "Call",
        ];
        var table = new TextTable(headers) { KeyColumns = 3 }.AlignRight([.. Enumerable.Range(0, headers.Length - 1)]);
        static string Cell(IReadOnlyList<Estimate> estimates, int index) =>
            estimates.ElementAtOrDefault(index) is { Value: not double.NaN } estimate ? Cells.Of(estimate) : "";
        foreach (StaffedInterval interval in plan.Intervals)
        {
            table.Add([
                ResultText.Clock(start, unit, interval.From),
                ResultText.Clock(start, unit, interval.To),
                Numbers.Count(interval.Servers),
                .. goal.Tested.SelectMany(
                    (_, index) => new[] { Cell(interval.Estimates, index), Cell(interval.WithOneFewer, index) }
                ),
                interval.Decided ? ""
                : Trials.WasCutShort(plan.Result) ? "open"
                : "close",
            ]);
        }

        context.Out.WriteLine();
        context.Print(table);
        context.Out.WriteLine();
        context.Out.WriteLine($"\"servers\": {StaffingData.ServersJson(plan.Servers, start, unit)}");
    }

    private string Staffed()
    {
        static JsonObject Tree(ScenarioDocument document) =>
            JsonNode.Parse(document.ToJson(), new JsonNodeOptions { PropertyNameCaseInsensitive = true })!.AsObject();
        JsonObject before = Tree(loaded.Document);
        int index = loaded.Scenario.Policies.TakeWhile(policy => policy.Name != plan.Policy).Count();
        JsonNode? policy = before["policies"]?[index];
        string key =
            (policy is null ? "" : $"policies.{index}.")
            + ((policy?["stations"] ?? before["stations"]) is null ? "" : $"stations.{plan.Station}.")
            + "servers";
        JsonObject after = Tree(loaded.Document.With(key, StaffingData.ServersJson(plan.Servers)));
        Anchor(after, Path.GetDirectoryName(Path.GetFullPath(context.Get(Flags.File)))!);
        return ScenarioWriter.Write(after);
    }
}
