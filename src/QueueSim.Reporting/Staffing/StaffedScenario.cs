using System.Text.Json;
using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Writing;
using QueueSim.Studies.Staffing;
using QueueSim.Theory;

namespace QueueSim.Reporting.Staffing;

/// <summary>The user's scenario with a plan's servers, and with the measures that the plan was made for.</summary>
internal sealed class StaffedScenario(
    StaffingPlan plan,
    ScenarioDocument original,
    Scenario scenario,
    StaffingGoal goal
)
{
    public OutputFile File => OutputFile.Scenario("staffed.json", Text);

    private string Text(OutputFolder? folder)
    {
        JsonObject tree = Tree(WithMeasures(WithServers(original), folder));

        // The copy lies in another folder, so its data files go by their full paths.
        Rename(tree, name => folder?.PlaceOf(original.PathOf(name)) ?? original.PathOf(name));
        return ScenarioWriter.Write(tree);
    }

    private static JsonObject Tree(ScenarioDocument document) =>
        JsonNode.Parse(document.ToJson(), new JsonNodeOptions { PropertyNameCaseInsensitive = true })!.AsObject();

    private static void Rename(JsonNode? node, Func<string, string> pathOf)
    {
        if (
            node is JsonObject fields
            && fields["file"]?.GetValueKind() == JsonValueKind.String
            && fields.ContainsKey("type")
        )
        {
            fields["file"] = pathOf((string)fields["file"]!);
        }

        foreach (JsonNode? child in (node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? [])
        {
            Rename(child, pathOf);
        }
    }

    private ScenarioDocument WithServers(ScenarioDocument document)
    {
        JsonObject tree = Tree(document);
        int index = scenario.Policies.TakeWhile(policy => policy.Name != plan.Policy).Count();
        JsonNode? policy = tree["policies"]?[index];
        string own = policy is null ? "" : $"policies.{index}.";
        if (plan.Pools.Count > 0)
        {
            return plan.Pools.Aggregate(document, (done, pool) =>
                done.With($"{own}pools.{pool.Name}.servers", StaffingData.ServersJson(pool.Servers))
            );
        }

        string key =
            own + ((policy?["stations"] ?? tree["stations"]) is null ? "" : $"stations.{plan.Station}.") + "servers";
        return document.With(key, StaffingData.ServersJson(plan.Servers));
    }

    private ScenarioDocument WithMeasures(ScenarioDocument document, OutputFolder? folder)
    {
        Simulator simulator = plan.Simulator ?? new();
        var vocabulary = new ScenarioVocabulary(simulator.DisciplineNames, simulator.DispatchNames);
        try
        {
            // Once it is named, a measure must reach the precision, which the loss of a large room never would.
            Scenario staffed = document.Read(vocabulary);
            IEnumerable<Measure> own =
                staffed.Measures.Count > 0
                    ? staffed.Measures
                    : DefaultMeasures
                        .For([.. staffed.Policies.Select(policy => policy.Model)])
                        .Where(measure => measure.Kind != MeasureKind.LossProbability);
            Measure[] measures =
            [
                .. own.Concat(goal.Targets.Select(target => target.Measure))
                    .DistinctBy(measure => measure with { Spelling = null }),
            ];
            var names = new JsonArray([.. measures.Select(measure => (JsonNode)measure.Name)]);
            ScenarioDocument measured = document.With("measures", names.ToJsonString());
            simulator.Validate(measured.Read(vocabulary));
            return measured;
        }
        catch (InputException refusal)
        {
            // Another policy may have no such measure, as one with infinite servers has no utilization.
            folder?.Tell($"warning: the staffed scenario lacks the targets' measures: {refusal.Problems[0]}");
            return document;
        }
    }
}
