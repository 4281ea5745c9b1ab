using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Tests.Editing;

/// <summary>The library's own reading of the text is the reference.</summary>
public class ScenarioEditTests
{
    private static IEnumerable<string> Files => Examples.All.Select(example => example.File);

    [TestCaseSource(nameof(Files))]
    public void What_the_forms_show_of_a_policy_is_the_model_that_runs(string file)
    {
        var json = new JsonText(Examples.TextOf(file));
        foreach ((int index, Policy policy) in Read(json.Text).Policies.Index())
        {
            string Flat(JsonPart part) =>
                part.IsObject
                    ? JsonText.ObjectOf(
                        part.Children.Where(each => each.Name != "policies").Select(each => (each.Name, Flat(each)))
                    )
                    : json.Of(part);

            Assert.That(Spelt(Read(Flat(new PolicyView(json, index).Root)).Policies[0]), Is.EqualTo(Spelt(policy)));
        }
    }

    [TestCaseSource(nameof(Files))]
    public void A_kept_model_stays_as_it_was_while_its_copy_is_changed(string file)
    {
        var view = new PolicyView(new(Examples.TextOf(file)), null);
        string[] before = [.. Read(view.Json.Text).Policies.Select(Spelt)];

        view = Policies.Branch(view);
        view = Parts.Add(view, Parts.Pools).View;
        view = view.Set(new("needs"), "\"" + Parts.NamesOf(view.Root, Parts.Pools).Last() + "\"");
        view = view.Remove(new("patience")).Set(new("wrapUp"), "0.01");

        IReadOnlyList<Policy> after = Read(view.Json.Text).Policies;
        Assert.That(after.SkipLast(1).Select(Spelt), Is.EqualTo(before));
        Assert.That(before, Has.None.EqualTo(Spelt(after[^1])));
    }

    [Test]
    public void A_change_within_a_law_copies_the_law_into_the_policy_and_can_be_taken_back()
    {
        PolicyView kept = Policies.Branch(new(new(Examples.TextOf("emergency-beds.json")), null));
        var service = new JsonPath("stations", "triage", "service");

        PolicyView changed = kept.Set(service["mean"], "5");

        Assert.That(
            changed.Json.Text,
            Does.Contain(""" "stations": { "triage": { "service": { "type": "gamma", "mean": 5, "sd": 3 } } } }""")
        );
        Assert.That(changed.Overrides(service));
        Assert.That(changed.Reset(service).Json.Text, Is.EqualTo(kept.Json.Text));
    }

    [TestCaseSource(nameof(Files))]
    public void A_part_is_renamed_wherever_it_is_named(string file)
    {
        var view = new PolicyView(new(Examples.TextOf(file)), null);
        foreach (
            (string kind, string name) in Parts.Kinds.SelectMany(kind =>
                Parts.NamesOf(view.Root, kind).Select(name => (kind, name))
            )
        )
        {
            PolicyView renamed = Parts.Rename(view, kind, name, "a.new name");

            Assert.That(Parts.NamesOf(renamed.Root, kind), Does.Contain("a.new name").And.Not.Contain(name));
            Assert.That(
                Spelt(Read(renamed.Json.Text)).Replace("a.new name", name),
                Is.EqualTo(Spelt(Read(view.Json.Text)))
            );
        }
    }

    [TestCase("coffee-cart.json", Parts.Stations)]
    [TestCase("coffee-cart.json", Parts.Classes)]
    [TestCase("emergency-beds.json", Parts.Stations)]
    [TestCase("emergency-beds.json", Parts.Classes)]
    [TestCase("production-line.json", Parts.Stations)]
    public void A_new_part_has_customers_and_can_be_removed_again(string file, string kind)
    {
        var view = new PolicyView(new(Examples.TextOf(file)), null);

        (PolicyView added, JsonPath path) = Parts.Add(view, kind);

        QueueModel model = Read(added.Json.Text).Policies[0].Model;
        Assert.That(
            Links
                .Of(model)
                .Select(link => kind == Parts.Classes ? model.Classes[link.Class].Name : model.Stations[link.To].Name),
            Does.Contain(path.Last)
        );
        Assert.That(
            Links.Of(Read(Parts.Remove(added, kind, path.Last).Json.Text).Policies[0].Model),
            Is.EqualTo(Links.Of(Read(view.Json.Text).Policies[0].Model))
        );
    }

    [TestCase("cross-training.json", Parts.Pools, "trained")]
    [TestCase("cross-training.json", Parts.Classes, "fault")]
    [TestCase("emergency-beds.json", Parts.Pools, "beds")]
    [TestCase("emergency-beds.json", Parts.Stations, "tests")]
    public void Nothing_names_a_part_that_is_removed(string file, string kind, string name)
    {
        string text = Parts.Remove(new(new(Examples.TextOf(file)), null), kind, name).Json.Text;

        Assert.That(Read(text).ToJson(), Does.Not.Contain($"\"{name}\"").And.Not.Contain($"[{name}]"), text);
    }

    [TestCase("'a': {'next': {'b': 0.8}}, 'b': {'next': 'c'}, 'c': {}", "b", "'a': {'next': {'c': 0.8}}, 'c': {}")]
    [TestCase(
        "'a': {'next': {'b': 0.1, 'c': 0.2}}, 'b': {'next': 'c'}, 'c': {}",
        "b",
        "'a': {'next': {'c': 0.3}}, 'c': {}"
    )]
    [TestCase(
        "'a': {'next': 'c'}, 'b': {}, 'c': {'next': 'b'}",
        "a",
        "'b': {}, 'c': {'next': 'b'}}, 'entry': 'c', 'run': {"
    )]
    public void Those_who_went_to_a_removed_station_go_where_it_sent_them(string before, string name, string after)
    {
        static JsonText With(string stations) =>
            JsonTextTests.Json(
                "{'arrivals': {'type': 'poisson', 'rate': 0.1}, 'service': 1, 'stations': {" + stations + "}}"
            );

        string text = Parts.Remove(new(With(before), null), Parts.Stations, name).Json.Text;

        Assert.That(Spelt(Read(text)), Is.EqualTo(Spelt(Read(With(after).Text))));
    }

    [Test]
    public void A_policy_does_not_show_the_key_that_its_own_replaces()
    {
        JsonPart shown = new PolicyView(
            JsonTextTests.Json("{ 'capacity': 2, 'servers': 1, 'policies': [{ 'waitingRoom': 10 }] }"),
            0
        ).Root;

        Assert.That(shown.Children.Select(key => key.Name), Is.EqualTo(new[] { "servers", "policies", "waitingRoom" }));
    }

    [TestCase("stations.a.b.service.mean", "stations|a.b|service|mean")]
    [TestCase("stations.default.servers", "servers")]
    [TestCase("stations.a.b.capacity", "stations|a.b")]
    [TestCase("horizon", null)]
    public void A_fault_finds_its_field(string key, string? field)
    {
        var view = new PolicyView(
            JsonTextTests.Json("{ 'servers': 1, 'stations': { 'a.b': { 'service': { 'mean': 1 } } } }"),
            null
        );

        Assert.That(FaultPlaces.Of(new("") { Key = key }, view)?.Steps, Is.EqualTo(field?.Split('|')));
    }

    private static Scenario Read(string text) => ScenarioDocument.Parse(text).Read();

    private static string Spelt(Scenario scenario) => JsonNode.Parse(scenario.ToJson()).ToJsonString();

    private static string Spelt(Policy policy) => Spelt(new Scenario { Policies = [policy with { Name = "one" }] });
}
