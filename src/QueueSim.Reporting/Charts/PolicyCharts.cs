using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Charts;

/// <summary>All the charts of a scenario. A policy has the same look in each, and no file is named after one.</summary>
internal static class PolicyCharts
{
    private const int MostMeasures = 12;

    public static IReadOnlyList<ChartFile> Of(Scenario scenario, RunResult result, PlotData data)
    {
        string confidence = Numbers.Percent(result.Confidence),
            bands = $"Bands are {confidence} intervals, point by point.",
            whiskers = $"Whiskers are {confidence} intervals; a marker may hide a short one.";
        var times = new TimeCharts(data, scenario, bands);
        return
        [
            .. File("differences.svg", Differences(result, data, whiskers)),
            .. new DelayCharts(data, ofSojourn: false, scenario.TimeUnit, bands).Files(),
            .. new DelayCharts(data, ofSojourn: true, scenario.TimeUnit, bands).Files(),
            .. File("time-of-day.svg", times.ByTimeOfDay()),
            .. File("by-class.svg", Parts("By class", whiskers, data, scenario.TimeUnit, measure => measure.Class)),
            .. File(
                "by-station.svg",
                Parts(
                    data.Policies.Any(policy => policy.Breakdown.Rows.Any(row => row.Measure.Pool is not null))
                        ? "By station and pool"
                        : "By station",
                    string.Join(' ', [.. VerdictText.Bottlenecks(data), whiskers]),
                    data,
                    scenario.TimeUnit,
                    measure => measure.Station ?? measure.Pool
                )
            ),
            .. File("wait-by-customer.svg", times.ByCustomer()),
            .. File("sample-path.svg", times.SamplePath()),
        ];
    }

    public static Point ToPoint(CurvePoint point) => new(point.X, point.Value, point.Lower, point.Upper);

    private static ChartFile[] File(string name, Chart? chart) => chart is null ? [] : [new(name, chart)];

    private static Chart? Differences(RunResult result, PlotData data, string whiskers)
    {
        List<string> names = [.. data.Policies.Select(policy => policy.Name)];
        IGrouping<string, Difference>[] measures =
        [
            .. result.Differences.Where(row => names.Contains(row.Policy)).GroupBy(row => row.Measure),
        ];
        Panel[] panels =
        [
            .. measures
                .Take(MostMeasures)
                .Select(rows => new Panel(
                    new Axis(""),
                    Axis.Measure(rows.Key, result.TimeUnit) with
                    {
                        Rows = [.. rows.Select(row => row.Policy)],
                    },
                    [
                        new XRule(0) { Ink = Ink.Guide },
                        .. rows.Select(
                            (row, i) =>
                                new Dots([new(row.Value, i, row.Lower, row.Upper)])
                                {
                                    Ink = Ink.Of(names.IndexOf(row.Policy)),
                                }
                        ),
                    ]
                )),
        ];
        return panels.Length == 0
            ? null
            : new Chart($"Each policy less \"{names[0]}\"", panels)
            {
                Note =
                    $"On the same customers. The upright line is the baseline. {whiskers}"
                    + (measures.Length > MostMeasures ? $" Only the first {MostMeasures} measures are drawn." : ""),
            };
    }

    /// <summary>A panel for each measure, with a row for each part under each policy.</summary>
    private static Chart? Parts(
        string title,
        string note,
        PlotData data,
        string? timeUnit,
        Func<Measure, string?> partOf
    )
    {
        var cells =
            from policy in data.Policies.Index()
            from row in policy.Item.Breakdown.Rows
            where partOf(row.Measure) is not null
            select (
                Measure: row.Measure with
                {
                    Class = null,
                    Station = null,
                    Pool = null,
                },
                Part: partOf(row.Measure)!,
                policy.Index,
                row.Estimate
            );
        Panel[] panels =
        [
            .. cells
                .GroupBy(cell => cell.Measure)
                .Select(measure =>
                {
                    var rows = measure.GroupBy(cell => cell.Part).SelectMany(part => part).ToList();
                    return new Panel(
                        new Axis("") { IsShare = measure.Key.Kind.DimensionOf() == Dimension.Share },
                        Axis.Measure(measure.Key.Name, timeUnit) with
                        {
                            Rows =
                            [
                                .. rows.Select(row =>
                                    data.Policies.Count > 1 ? $"{row.Part}: {row.Estimate.Policy}" : row.Part
                                ),
                            ],
                        },
                        [
                            new XRule(0) { Ink = Ink.Guide },
                            .. rows.Select(
                                (row, i) =>
                                    new Dots([new(row.Estimate.Value, i, row.Estimate.Lower, row.Estimate.Upper)])
                                    {
                                        Ink = Ink.Of(row.Index),
                                    }
                            ),
                        ]
                    );
                }),
        ];
        return panels.Length == 0 ? null : new Chart(title, panels) { Note = note };
    }
}
