using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using QueueSim.Scenarios;
using QueueSim.Tests.KnownAnswers;

namespace QueueSim.Tests.Scenarios;

public class ScenarioSchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(ScenarioSchema.Json);

    [Test]
    public void The_committed_schema_is_the_readers() =>
        Assert.That(
            File.ReadAllText(Examples.PathOf(Examples.SchemaName)).TrimEnd(),
            Is.EqualTo(ScenarioSchema.Json),
            $"Run: queuesim schema > scenarios/{Examples.SchemaName}"
        );

    [Test]
    public void It_accepts_every_example_and_every_case_that_has_an_answer()
    {
        var documents = Examples
            .Names.Select(name => (Name: name, Document: ScenarioDocument.Load(Examples.PathOf(name))))
            .Concat(
                KnownCase
                    .All.Where(known => known.Refusal is null)
                    .Select(known => (known.Name, Document: known.Document()))
            );
        Assert.That(documents.Where(each => !Accepts(each.Document)).Select(each => each.Name), Is.Empty);
    }

    [TestCase("capacity", "null")]
    [TestCase("stations", "{'a': {'next': {'byClass': {'default': {}}}}, 'b': null}")]
    [TestCase("servers", "'infinite'")]
    [TestCase("service", "{'type': 'hazard', 'rate': 2, 'method': 'thinning'}")]
    public void It_and_the_reader_both_accept(string path, string value)
    {
        ScenarioDocument document = Samples.Document(Samples.Queue).With(path, Samples.Quoted(value));
        Assert.That(Accepts(document), Is.True);
        Assert.That(document.Read().Policies, Has.Count.EqualTo(1));
    }

    [TestCase("severs", "2")]
    [TestCase("servers", "2.5")]
    [TestCase("servers", "1e15")]
    [TestCase("servers", "{'times': [0]}")]
    [TestCase("service.rate", "2")]
    [TestCase("service.mean", "0")]
    [TestCase("service.mean", "'soon'")]
    [TestCase("service.type", "'exp'")]
    [TestCase("service", "{'type': 'gamma', 'mean': 1, 'shape': 2}")]
    [TestCase("service", "{'type': 'sum', 'terms': [{'type': 'uniform', 'min': 0}]}")]
    [TestCase("arrivals.size", "3")]
    [TestCase("discipline", "'fcfs'")]
    [TestCase("balking", "[0, 1.5]")]
    [TestCase("horizon", "{'time': 1, 'customers': 1}")]
    [TestCase("measures", "['waitQuantile']")]
    [TestCase("policies", "[{'servers': 2}]")]
    [TestCase("policies", "[{'name': 'a', 'run': {}}]")]
    [TestCase("run.confidence", "95")]
    [TestCase("formatVersion", "2")]
    public void It_and_the_reader_both_refuse(string path, string value)
    {
        ScenarioDocument document = Samples.Document(Samples.Queue).With(path, Samples.Quoted(value));
        Assert.That(Accepts(document), Is.False);
        Assert.That(Samples.Problems(() => document.Read()), Is.Not.Empty);
    }

    [Test]
    public void Every_key_has_a_description_and_is_in_the_reference()
    {
        string reference = File.ReadAllText(ProjectFolder.Of("docs/scenarios.md"));
        var keys = Objects(JsonNode.Parse(ScenarioSchema.Json))
            .Where(each => each.ContainsKey("additionalProperties"))
            .SelectMany(each => each["properties"]?.AsObject() ?? [])
            .ToList();

        Assert.That(keys, Has.Count.GreaterThan(100));
        Assert.That(keys.Where(key => key.Value["description"] is null).Select(key => key.Key), Is.Empty);
        Assert.That(
            keys.Select(key => key.Key).Where(name => !reference.Contains($"`{name}`", StringComparison.Ordinal)),
            Is.Empty
        );
    }

    private static bool Accepts(ScenarioDocument document) =>
        Schema.Evaluate(JsonElement.Parse(document.ToJson())).IsValid;

    private static IEnumerable<JsonObject> Objects(JsonNode node) =>
        node switch
        {
            JsonObject members => members.SelectMany(member => Objects(member.Value)).Append(members),
            JsonArray items => items.SelectMany(Objects),
            _ => [],
        };
}
