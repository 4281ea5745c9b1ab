using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Tests.Editing;

/// <summary>The forms need nothing but the schema, whatever keys it gains.</summary>
public class SchemaTests
{
    [Test]
    public void Every_value_of_every_example_has_a_field()
    {
        static IEnumerable<JsonPath> Unknown(JsonPart part, Choice form, JsonPath at) =>
            form is null
                ? [at]
                : part
                    .Children.Where(child => !child.IsNull)
                    .SelectMany(child => Unknown(child, form.Child(child.Name)?.Match(child), at[child.Name]));

        Assert.That(Examples.All, Has.Count.GreaterThan(20));
        Assert.That(
            Examples.All.SelectMany(each =>
                Unknown(new JsonText(Examples.TextOf(each.File)).Root, FieldSchema.Scenario, new(each.File))
            ),
            Is.Empty
        );
    }

    [Test]
    public void A_form_that_is_picked_from_a_list_is_the_one_then_shown()
    {
        // Two levels of laws within laws are as good as more.
        static IEnumerable<(JsonPath Path, FieldSchema Schema)> Fields(Choice form, JsonPath at) =>
            from key in form.Entries is { } each ? [("0", each)] : form.Keys
            where at.Steps.Length < 4 && key.Name != "policies"
            from field in key
                .Schema.Choices.Where(choice => choice.Type is null || at.Steps.Length < 1)
                .SelectMany(choice => Fields(choice, at[key.Name]))
                .Prepend((at[key.Name], key.Schema))
            select field;
        var text = new JsonText("{}");

        var picks = Fields(FieldSchema.Scenario, JsonPath.Root)
            .SelectMany(field => field.Schema.Choices, (field, choice) => (field.Path, field.Schema, Choice: choice))
            .ToList();

        Assert.That(picks, Has.Count.GreaterThan(1000));
        Assert.That(
            picks
                .Where(pick =>
                    !ReferenceEquals(pick.Schema.Match(JsonPart.Parse(pick.Choice.From(null, text))), pick.Choice)
                )
                .Select(pick => $"{pick.Path.Dotted} {pick.Choice.Label}"),
            Is.Empty
        );
    }

    [TestCase("3", "exponential", "{ 'type': 'exponential', 'mean': 3 }")]
    [TestCase(
        "{ 'type': 'gamma', 'mean': '3s', 'sd': 1, 'fittedTo': 9 }",
        "lognormal",
        "{ 'type': 'lognormal', 'mean': '3s', 'sd': 1 }"
    )]
    [TestCase("{ 'type': 'gamma', 'mean': 3, 'sd': 1 }", "constant", "3")]
    public void Another_law_keeps_the_numbers_that_mean_the_same(string before, string label, string after)
    {
        JsonText json = JsonTextTests.Json(before);
        Choice law = FieldSchema.Scenario.Child("service").Choices.Single(choice => choice.Label == label);

        Assert.That(law.From(json.Root, json), Is.EqualTo(JsonTextTests.Json(after).Text));
    }

    [TestCase("rate", "rate")]
    [TestCase("batch", null)]
    public void A_box_knows_its_unit(string key, string? quantity) =>
        Assert.That(
            FieldSchema.Scenario.Child("arrivals").Choices[0].Child(key).Choices[0].Quantity,
            Is.EqualTo(quantity)
        );
}
