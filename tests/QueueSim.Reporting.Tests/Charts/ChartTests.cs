using System.Xml.Linq;
using QueueSim.Estimation;
using QueueSim.Reporting.Charts;

namespace QueueSim.Reporting.Tests.Charts;

public class ChartTests
{
    [TestCase(Chart.PageWidth)]
    [TestCase(Chart.PhoneWidth)]
    public void Names_stay_text_and_keep_every_letter(int width)
    {
        XElement svg = Pictures.Draw(Pictures.Crowded(), width);
        string letters = string.Concat(svg.Texts()).Replace(" ", "");

        Assert.That(svg.All("script"), Is.Empty);
        foreach (string name in Pictures.AwkwardNames.Where(name => !name.Contains('\a')))
        {
            Assert.That(letters, Does.Contain(name.Replace(" ", "")));
        }
    }

    [Test]
    public void A_clock_axis_has_its_ticks_on_the_hour() =>
        Assert.That(Pictures.Draw(Pictures.Crowded()).Texts(), Is.SupersetOf(new[] { "08:00", "12:00", "16:00" }));

    [Test]
    public void No_two_of_twelve_series_look_alike() =>
        Assert.That(Enumerable.Range(0, 12).Select(Ink.Of).Select(ink => (ink.Colour, ink.Dashes)), Is.Unique);

    [Test]
    public void Any_values_can_be_drawn_on_any_axis(
        [Values] bool isLog,
        [Values(0, 1, -3, 1e-300, 1e18, double.NaN, double.PositiveInfinity)] double value
    )
    {
        Point[] points = [new(value, value, -value, double.PositiveInfinity), new(value, value)];
        var axis = new Axis("axis") { IsLog = isLog };
        Mark[] marks =
        [
            new Line(points),
            new Dots(points),
            new Steps(points, value),
            new Bars([(0, value, value)]),
            new XRule(value),
            new YRule(value),
            new Line([]),
        ];

        string svg = new Chart("odd", new Panel(axis, axis, marks), new Panel(axis, axis with { Min = 0 })).ToSvg();

        Assert.That(svg, Does.Not.Contain("NaN").And.Not.Contain("Infinity").And.Not.Contain("∞"));
    }

    [Test]
    public void Two_charts_on_one_page_share_no_id()
    {
        string[] Ids(int width) =>
            [.. Pictures.Draw(Pictures.Crowded(), width).Descendants().Attributes("id").Select(id => id.Value)];

        Assert.That(Ids(Chart.PageWidth).Concat(Ids(Chart.PhoneWidth)), Is.Unique.And.Not.Empty);
    }

    [TestCase("../x", "x")]
    [TestCase("waitExceeds(0.5)[a,b]", "waitExceeds-0-5-a-b")]
    public void A_name_cannot_lead_a_file_out_of_its_folder(string name, string stem) =>
        Assert.That(ChartFile.Stem(name), Is.EqualTo(stem));

    [Test]
    public void A_sweep_goes_along_the_path_with_the_most_numbers()
    {
        var points =
            from order in new[] { "fifo", "sjf" }
            from rate in Enumerable.Range(1, 9)
            select SweepPoint([order, $"{rate}/h"], rate / (10.0 - rate) / order.Length, order == "fifo");

        ChartFile file = SweepCharts.Of(["discipline", "arrivals.rate"], [.. points]).Single();

        Assert.That(file.Name, Is.EqualTo("sweep-1-meanWait.svg"));
        Assert.That(
            Pictures.Draw(file.Chart).Texts(),
            Is.SupersetOf(new[] { "arrivals.rate (/h)", "Mean wait (min)", "discipline = sjf", "formula" })
        );
    }

    [Test]
    public void A_sweep_over_words_has_a_row_for_each()
    {
        Chart chart = SweepCharts
            .Of(["discipline"], [SweepPoint(["fifo"], 3, false), SweepPoint(["sjf"], 2, false)])
            .Single()
            .Chart;

        Assert.That(
            Pictures.Draw(chart).Texts(),
            Is.SupersetOf(new[] { "discipline = fifo", "discipline = sjf", "Mean wait (min)" })
        );
    }

    private static (IReadOnlyList<string>, RunResult) SweepPoint(string[] values, double wait, bool isKnown) =>
        (
            values,
            new RunResult
            {
                Seed = 1,
                Confidence = 0.95,
                TimeUnit = "min",
                StoppedBy = StopReason.Size,
                Results =
                [
                    new()
                    {
                        Policy = "default",
                        Measure = "meanWait",
                        Estimator = "raw",
                        Value = wait,
                        StandardError = wait / 20,
                        Lower = 0.9 * wait,
                        Upper = 1.1 * wait,
                        Exact = isKnown ? wait : null,
                    },
                ],
            }
        );
}
