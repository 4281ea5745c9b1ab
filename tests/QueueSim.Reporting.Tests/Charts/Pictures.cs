using System.Xml.Linq;
using QueueSim.Reporting.Charts;

namespace QueueSim.Reporting.Tests.Charts;

/// <summary>Draws charts for the tests, and leaves each beside the test's results to be looked at.</summary>
internal static class Pictures
{
    public static IReadOnlyList<string> AwkwardNames { get; } =
    [
        "<script>alert(1)</script>",
        "=1+1",
        "../x",
        "a_{b}^{c} & \"d\"",
        "bell\a and half \ud83d",
        new string('W', 90),
        "A separate line for each of the three tellers, with customers joining the shortest and never "
            + "changing their minds",
        "窓口ごとに列を作る",
        "clipPath1",
        "ten",
        "eleven",
        "twelve",
    ];

    public static XElement Draw(Chart chart, int width = Chart.PageWidth)
    {
        string svg = chart.ToSvg(width);
        string path = Path.Combine(
            TestContext.CurrentContext.WorkDirectory,
            "pictures",
            $"{ChartFile.Stem(chart.Title)}-{width}.svg"
        );
        Directory.CreateDirectory(Path.GetDirectoryName(path));
        File.WriteAllText(path, svg);
        TestContext.AddTestAttachment(path);
        return XElement.Parse(svg);
    }

    public static IEnumerable<XElement> All(this XElement svg, string name) =>
        svg.Descendants().Where(element => element.Name.LocalName == name);

    public static string[] Texts(this XElement svg) => [.. svg.All("text").Select(text => text.Value)];

    /// <summary>Twelve series with awkward names, on every kind of axis.</summary>
    public static Chart Crowded()
    {
        var time = Axis.Time(new(new TimeOnly(7, 20)), "min");
        Point[] Curve(int series) =>
            [
                .. Enumerable
                    .Range(0, 20)
                    .Select(i => (X: 30.0 * i, Y: 2 + (series * Math.Sin(i / 6.5))))
                    .Select(at => new Point(at.X, at.Y, at.Y - 0.2, at.Y + 0.2)),
            ];
        Point[] tail =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(i => new Point(
                    i * 1e5,
                    Math.Exp(-2 * i),
                    i < 25 ? Math.Exp((-2 * i) - 1) : -1,
                    Math.Exp((-2 * i) + 1)
                )),
        ];
        return new Chart(
            "Crowded " + AwkwardNames[6],
            new Panel(
                time,
                Axis.Duration("Wait", "min") with
                {
                    Min = 0,
                },
                [.. AwkwardNames.Select((name, i) => new Line(Curve(i)) { Label = name, Ink = Ink.Of(i) })]
            ),
            new Panel(
                time,
                new Axis("Servers") { IsWhole = true, Min = 0 },
                new Steps([new(0, 1), new(200, 3), new(400, 2)], 600),
                new XRule(100) { Label = "a rule", Ink = Ink.Guide }
            )
            {
                Height = 80,
            },
            new Panel(
                new Axis(AwkwardNames[3]),
                new Axis("Tail") { IsLog = true },
                new Line(tail),
                new Line(tail) { Ink = Ink.Formula, Label = "formula" }
            ),
            new Panel(
                new Axis("Share") { IsShare = true },
                new Axis("") { Rows = AwkwardNames },
                [.. AwkwardNames.Select((_, i) => new Dots([new(i / 11.0, i, i / 12.0, i / 10.0)]) { Ink = Ink.Of(i) })]
            )
        )
        {
            Note = AwkwardNames[6],
        };
    }
}
