using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Tests.Editing;

public class JsonTextTests
{
    [TestCase("{ 'a': 1 /* x */ }", "a", "{ 'a': 2 /* x */ }")]
    [TestCase("{ 'A' /* x */ : 1 }", "a", "{ 'A' /* x */ : 2 }")]
    [TestCase("{}", "a.b", "{ 'a': { 'b': 2 } }")]
    [TestCase("{ 'a': '//', }", "b", "{ 'a': '//', 'b': 2, }")]
    [TestCase("{\n  'a': 1 // x\n}", "b", "{\n  'a': 1, // x\n  'b': 2\n}")]
    [TestCase("{ 'a': [1] }", "a.1", "{ 'a': [1, 2] }")]
    [TestCase("{ 'a': null }", "a.b", "{ 'a': { 'b': 2 } }")]
    public void A_value_is_set_in_place(string before, string path, string after) =>
        Assert.That(Json(before).Set(new(path.Split('.')), "2").Text, Is.EqualTo(Json(after).Text));

    [TestCase("{ 'a': 1, 'b': 2 }", "a", "{ 'b': 2 }")]
    [TestCase("{ 'a': 1, 'b': 2 }", "b", "{ 'a': 1 }")]
    [TestCase("{\n  'a': 1, // x\n  'b': 2\n}", "b", "{\n  'a': 1 // x\n}")]
    [TestCase("{\n  'a': 1, // x\n  'b': 2\n}", "a", "{\n  // x\n  'b': 2\n}")]
    [TestCase("{ 'a': [1, 2] }", "a.0", "{ 'a': [2] }")]
    public void A_value_is_removed_and_the_comments_beside_it_stay(string before, string path, string after) =>
        Assert.That(Json(before).Remove(new(path.Split('.'))).Text, Is.EqualTo(Json(after).Text));

    [Test]
    public void A_list_keeps_the_comments_among_its_items() =>
        Assert.That(
            Json("{ 'a': [1, /* x */ 2, 3] }").SetItems(new("a"), ["1", "5"]).Text,
            Is.EqualTo(Json("{ 'a': [1, /* x */ 5] }").Text)
        );

    /// <summary>The framework's own tree is the reference.</summary>
    [Test]
    public void Random_changes_to_the_examples_agree_with_a_tree_and_keep_the_comments()
    {
        static JsonNode Tree(JsonText json) =>
            JsonNode.Parse(
                json.Text,
                null,
                new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
            );
        static int Comments(string text) => Regex.Count(text, "// ");
        var random = new Random(1);
        foreach ((string file, _) in Examples.All)
        {
            var json = new JsonText(Examples.TextOf(file));
            JsonNode tree = Tree(json);
            for (int step = 0; step < 12 && json.Root.Descendants(JsonPath.Root).ToArray() is [_, ..] parts; step++)
            {
                (JsonPath path, JsonPart part) = parts[random.Next(parts.Length)];
                JsonNode parent = path.Parent.Steps.Aggregate(tree, (node, key) =>
                    node is JsonArray ? node[int.Parse(key, null)] : node[key]
                );
                int kept = Comments(json.Text) - Comments(json.Of(part));
                if (parent is JsonObject members && random.Next(2) == 0)
                {
                    (members[$"new {step}"], json) = (step, json.Set(path.Parent[$"new {step}"], $"{step}"));
                }
                else
                {
                    json = json.Remove(path);
                    (parent as JsonArray)?.RemoveAt(int.Parse(path.Last, null));
                    (parent as JsonObject)?.Remove(path.Last);
                }

                Assert.That(JsonNode.DeepEquals(Tree(json), tree), json.Text);
                Assert.That(Comments(json.Text), Is.AtLeast(kept), json.Text);
            }
        }
    }

    internal static JsonText Json(string text) => new(text.Replace('\'', '"'));
}
