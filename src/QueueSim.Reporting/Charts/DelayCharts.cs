using QueueSim.Reporting.Text;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Charts;

/// <summary>The distribution of the wait, or of the sojourn, under each policy.</summary>
internal sealed class DelayCharts(PlotData data, bool ofSojourn, string? timeUnit, string bands)
{
    private readonly string noun = ofSojourn ? "time inside" : "wait";
    private readonly (string Name, Ink Ink, Survival Curve)[] policies =
    [
        .. from entry in data.Policies.Index()
        let curve = ofSojourn ? entry.Item.Sojourn : entry.Item.Wait
        where curve is not null
        select (data.Policies.Count > 1 ? entry.Item.Name : "simulated", Ink.Of(entry.Index), curve),
    ];

    private Axis Time => Axis.Duration(ofSojourn ? "Time inside" : "Wait", timeUnit) with { Min = 0 };

    public IEnumerable<ChartFile> Files() =>
        policies.Length == 0
            ? []
            :
            [
                new($"{(ofSojourn ? "sojourn" : "wait")}-distribution.svg", Distribution()),
                new($"{(ofSojourn ? "sojourn" : "wait")}-tail.svg", Tail()),
            ];

    private static Mark[] Formula(IEnumerable<Point> points) =>
        points.ToArray() is var curve && curve.Count(point => double.IsFinite(point.Y)) > 1
            ? [new Line(curve) { Label = "formula", Ink = Ink.Formula }]
            : [];

    private Chart Distribution()
    {
        List<Mark> shares = [],
            within = [],
            exactShares = [],
            exactWithin = [];

        // The round step may reach well past the last time that matters.
        int count = policies.Max(policy =>
            Math.Max(
                8,
                policy.Curve.Body.TakeWhile(point => point.Value > 0.02 * policy.Curve.Body[0].Value).Count() + 2
            )
        );
        foreach ((string name, Ink ink, Survival curve) in policies)
        {
            CurvePoint[] body = [.. curve.Body.Take(count)];
            (CurvePoint From, CurvePoint To)[] bins = [.. body.Zip(body.Skip(1))];
            string none = Numbers.Plain(100 * (1 - body[0].Value), body[0].Value < 0.01 ? 5 : 3);
            shares.Add(
                new Steps([.. bins.Select(bin => new Point(bin.From.X, bin.From.Value - bin.To.Value))], body[^1].X)
                {
                    Label = ofSojourn ? name : $"{name}: {none}% do not wait",
                    Ink = ink,
                }
            );
            within.Add(
                new Line([
                    .. body.Select(point => new Point(point.X, 1 - point.Value, 1 - point.Upper, 1 - point.Lower)),
                ])
                {
                    Ink = ink,
                }
            );
            exactShares.AddRange(
                Formula(
                    bins.Select(bin => new Point(
                        (bin.From.X + bin.To.X) / 2,
                        bin.From.Exact - bin.To.Exact ?? double.NaN
                    ))
                )
            );
            exactWithin.AddRange(Formula(body.Select(point => new Point(point.X, 1 - point.Exact ?? double.NaN))));
        }

        Axis time = Time;
        string step = $"{Numbers.Plain(policies[0].Curve.Body[1].X)} {timeUnit}".Trim();
        return new Chart(
            $"The distribution of the {noun}",
            new Panel(
                time,
                new Axis($"Share of customers in each step of {step}") { Min = 0, IsShare = true },
                [.. shares, .. exactShares]
            )
            {
                Height = 200,
            },
            new Panel(
                time,
                new Axis($"Share whose {noun} is at most this") { Max = 1, IsShare = true },
                [.. within, .. exactWithin]
            )
            {
                Height = 170,
            }
        )
        {
            Note =
                (ofSojourn ? "" : "Those who do not wait are stated apart, and left out of the upper panel. ") + bands,
        };
    }

    private Chart Tail()
    {
        List<Mark> marks = [],
            formulas = [];
        foreach ((string name, Ink ink, Survival curve) in policies)
        {
            marks.Add(new Line([.. curve.Tail.Select(PolicyCharts.ToPoint)]) { Label = name, Ink = ink });
            marks.Add(new Dots([.. curve.Asked.Select(PolicyCharts.ToPoint)]) { Ink = ink });
            formulas.AddRange(Formula(curve.Tail.Select(point => new Point(point.X, point.Exact ?? double.NaN))));
        }

        // One policy's long tail would squeeze the others against the axis.
        double[] ends =
        [
            .. policies
                .Select(policy => policy.Curve.Tail.Select(point => point.X).DefaultIfEmpty().Max())
                .Where(end => end > 0)
                .DefaultIfEmpty(),
        ];
        Axis time = ends.Max() > 10 * ends.Min() ? Time with { IsLog = true, Min = null } : Time;
        double least = policies
            .SelectMany(policy => policy.Curve.Tail.Concat(policy.Curve.Asked))
            .Select(point => point.Value)
            .Append(0.3)
            .Min();
        return new Chart(
            $"The tail of the {noun}",
            new Panel(
                time,
                new Axis($"Share whose {noun} is longer")
                {
                    IsLog = true,
                    Min = least / 3,
                    Max = 1.2,
                },
                [.. marks, .. formulas]
            )
            {
                Height = 300,
            }
        )
        {
            Note =
                "The scale is logarithmic. "
                + bands
                + (
                    policies.Any(policy => policy.Curve.Asked.Count > 0)
                        ? " Markers are the scenario's own measures."
                        : ""
                )
                + string.Concat(
                    policies
                        .Where(policy => policy.Curve.Tail.Count < 2)
                        .Select(policy => $" Under \"{policy.Name}\" too few waited to draw a tail.")
                ),
        };
    }
}
