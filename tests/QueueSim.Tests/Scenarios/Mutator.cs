using System.Text;
using System.Text.Json.Nodes;
using QueueSim.Scenarios;
using QueueSim.Tests.KnownAnswers;

namespace QueueSim.Tests.Scenarios;

/// <summary>Damages valid scenarios at random: their bytes, or their values and structure.</summary>
internal sealed class Mutator(int seed)
{
    private static readonly string[] Originals =
    [
        .. Examples.Names.Select(name => File.ReadAllText(Examples.PathOf(name))),
        .. KnownCase.All.Select(known => known.Scenario.GetRawText()),
    ];

    private static readonly JsonNode[] Trees =
    [
        .. Originals.Select(text => JsonNode.Parse(ScenarioDocument.Parse(text).ToJson())),
    ];

    private static readonly string[] OddNumbers =
    [
        "0",
        "-0.0",
        "-1",
        "1",
        "2",
        "0.5",
        "1e-9",
        "1e-30",
        "1e-320",
        "0.999999999999",
        "1e3",
        "1e6",
        "1e9",
        "2147483648",
        "1e15",
        "1e30",
        "1e999",
    ];

    private static readonly string[] OddValues =
    [
        .. OddNumbers,
        "null",
        "true",
        "[]",
        "{}",
        "[[]]",
        "[null]",
        "''",
        "' '",
        "'NaN'",
        "'Infinity'",
        "'infinite'",
        "'stationary'",
        "'default'",
        "'1e999s'",
        "'0/0s'",
        "'-1h'",
        "'24:00'",
        "'9999-12-31 24:00'",
        "'0001-01-01'",
        "'\\u0000'",
        "'<b>[x]'",
        "'meanWait[,]'",
        "{'byClass': {}}",
        "{'byClass': {'default': null}}",
        "{'type': 'empirical', 'file': ''}",
        "{'type': 'trace', 'file': '.'}",
        "{'type': 'truncated', 'min': 0, 'of': {'type': 'cauchy', 'location': 0, 'scale': 1}}",
        "{'type': 'fisherF', 'df1': 3, 'df2': 9}",
        "{'type': 'chiSquared', 'df': 1, 'autocorrelation': 0.5}",
        "{'type': 'hazard', 'rate': {'type': 'sine', 'mean': 1, 'amplitude': 1, 'period': 1}}",
        "{'type': 'orderStatistic', 'rank': 2, 'count': 3, 'of': {'type': 'poisson', 'mean': 2}}",
        "{'type': 'negativeBinomial', 'successes': 2, 'p': 0.9}",
        "{'type': 'sum', 'terms': [{'type': 'binomial', 'trials': 2, 'p': 0.5}, {'type': "
            + "'discreteUniform', 'min': 0, 'max': 1}]}",
        "{'type': 'hypergeometric', 'population': 9, 'marked': 3, 'draws': 4}",
    ];

    private readonly Random random = new(seed);

    public byte[] Next() => random.Next(5) == 0 ? DamagedBytes() : Encoding.UTF8.GetBytes(DamagedTree());

    private static IEnumerable<JsonNode> Within(JsonNode node) =>
        (node as JsonArray ?? (node as JsonObject)?.Select(member => member.Value) ?? [])
            .OfType<JsonNode>()
            .SelectMany(child => Within(child).Prepend(child));

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private byte[] DamagedBytes()
    {
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(Pick(Originals))];
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count + 1);
            bytes.RemoveRange(at, Math.Min(bytes.Count - at, Pick([0, 1, 1, 5, 5_000])));
            bytes.InsertRange(
                at,
                Pick<byte[]>([
                    [],
                    [(byte)random.Next(256)],
                    [Pick("{}[]\",:/*\\-.e0\n"u8.ToArray())],
                ])
            );
        }

        return [.. bytes];
    }

    private string DamagedTree()
    {
        JsonNode tree = Pick(Trees).DeepClone();
        for (int edits = random.Next(1, 4); edits > 0 && Within(tree).ToArray() is [_, ..] nodes; edits--)
        {
            JsonNode target = Pick(nodes),
                donor = Pick(Within(Pick(Trees)).ToArray());
            switch (random.Next(8))
            {
                case 0 when target.Parent is JsonObject parent:
                    parent.Remove(target.GetPropertyName());
                    break;
                case 1 or 2:
                    (string key, JsonNode value) = Pick(Pick(Trees).AsObject().ToArray());
                    tree[key] = value.DeepClone();
                    break;
                case 3:
                    target.ReplaceWith(donor.DeepClone());
                    break;
                case 4:
                    target.ReplaceWith(JsonNode.Parse(Samples.Quoted(Pick(OddValues))));
                    break;
                case 5
                    when Array.FindAll(nodes, node => node.GetPath().EndsWith(".service", StringComparison.Ordinal))
                        is [_, ..] laws:
                    Pick(laws).ReplaceWith(JsonNode.Parse(Samples.Quoted(Pick(OddValues[^8..]))));
                    break;
                default:
                    JsonNode[] numbers = Array.FindAll(nodes, node =>
                        node.GetValueKind() == System.Text.Json.JsonValueKind.Number
                    );
                    Pick(numbers.Length > 0 ? numbers : nodes).ReplaceWith(JsonNode.Parse(Pick(OddNumbers)));
                    break;
            }
        }

        return tree.ToJsonString();
    }
}
