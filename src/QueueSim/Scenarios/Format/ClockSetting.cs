using QueueSim.Model;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// Settles the unit and the start before the rest is read, as every time depends on them. Faults are left for that
/// reading to report.
/// </summary>
internal static class ClockSetting
{
    public static Place Apply(Place top)
    {
        (Node root, Reading reading) = (top.Node, top.Reading);
        Node[] traces = [.. root.Descendants().Where(node => Spelling.Same(node["type"]?.Text ?? "", "trace"))];

        // Any unit will do in place of a misspelt one, so that one fault gives one message.
        reading.TimeUnit = root["timeUnit"] is { IsNull: false } unit ? Units.Find(unit.Text) ?? "s" : null;
        reading.FileTraces = Node.Array([.. traces.Where(trace => trace["file"] is not null)], root.Line);
        if (root["start"] is { IsNull: false } start)
        {
            reading.Start = Reading.Quietly(() => ClockText.Parse(start.Text));
            reading.IsStartFaulty = reading.Start is null;
            return top;
        }

        reading.Start =
            traces.Length == 0
                ? null
                : traces
                    .Select(trace => Reading.Quietly(() => FirstTimestamp(trace, reading)))
                    .OfType<ClockStart>()
                    .OrderBy(first => (first.Date ?? DateOnly.MaxValue, first.Time))
                    .FirstOrDefault();
        reading.IsStartInferred = true;
        return top;
    }

    private static ClockStart? FirstTimestamp(Node trace, Reading reading) =>
        trace["times"]?.Items is [{ Text: var first }, ..] && ClockText.Resembles(first)
            ? ClockText.Parse(first)
            : DataColumn.In(trace, reading)?.Arrivals(reading).Start;
}
