using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Charts;

/// <summary>Charts of a result's own estimates, which take no further run.</summary>
internal sealed class EstimateCharts(Scenario scenario, RunResult result)
{
    private const int MostMeasures = 8;
    private const int MostPolicies = 12;

    private readonly string[] policies = [.. result.Results.Select(row => row.Policy).Distinct().Take(MostPolicies)];

    /// <summary>Each measure against the customers simulated, after each round; null if there was only one.</summary>
    public Chart? Convergence(IReadOnlyList<RunResult> earlier)
    {
        if (earlier.All(each => each.Results.Sum(row => row.Customers) == result.Results.Sum(row => row.Customers)))
        {
            return null;
        }

        var customers = new Axis("Customers simulated") { IsLog = true };
        return ByMeasure(
            "The estimates as the run goes on",
            $"Bands and whiskers are {Numbers.Percent(result.Confidence)} intervals.",
            [.. earlier.Append(result).SelectMany(each => each.Results)],
            customers,
            rows =>
            {
                Point[] points = [.. rows.Select(row => new Point(row.Customers, row.Value, row.Lower, row.Upper))];
                return [new Line(points), new Dots([points[^1]])];
            }
        );
    }

    public Chart? Windows() =>
        ByMeasure(
            "The estimates in each window",
            $"Bands are {Numbers.Percent(result.Confidence)} intervals, point by point.",
            result.Windows,
            Axis.Time(scenario.Start, scenario.TimeUnit) with
            {
                Min = 0,
            },
            rows =>
                [
                    new Steps(
                        [.. rows.Select(row => new Point(row.From ?? 0, row.Value, row.Lower, row.Upper))],
                        rows.Max(row => row.To) ?? 0
                    ),
                ]
        );

    private Chart? ByMeasure(
        string title,
        string note,
        IReadOnlyList<Estimate> estimates,
        Axis across,
        Func<IEnumerable<Estimate>, Mark[]> marksOf
    )
    {
        IEnumerable<Mark> Marks(IEnumerable<Estimate> measure) =>
            from policy in policies.Index()
            let rows = measure.Where(row => row.Policy == policy.Item).ToList()
            where rows.Count > 0
            from mark in marksOf(rows)
            select mark with
            {
                Label = policies.Length > 1 ? policy.Item : null,
                Ink = Ink.Of(policy.Index),
            };
        IGrouping<string, Estimate>[] measures = [.. estimates.GroupBy(row => row.Measure)];
        Panel[] panels =
        [
            .. measures
                .Take(MostMeasures)
                .Select(rows => new Panel(across, Axis.Measure(rows.Key, result.TimeUnit), [.. Marks(rows)])
                {
                    Height = 100,
                }),
        ];
        bool leavesOut = measures.Length > MostMeasures || estimates.Any(row => !policies.Contains(row.Policy));
        return panels.Length == 0
            ? null
            : new Chart(title, panels)
            {
                Note =
                    note
                    + (leavesOut ? $" At most {MostMeasures} measures and {MostPolicies} policies are drawn." : ""),
            };
    }
}
