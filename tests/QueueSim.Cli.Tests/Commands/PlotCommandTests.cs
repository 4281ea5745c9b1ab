using System.Net;
using System.Text.Json;
using System.Xml.Linq;

namespace QueueSim.Cli.Tests.Commands;

/// <summary>One report, of twelve policies with awkward names on a day with shifts and two classes.</summary>
public class PlotCommandTests
{
    private const string Inspector = """
        <script>
        onload = () => {
          const faults = [];
          let texts = 0;
          for (const frame of document.querySelectorAll('iframe')) {
            const page = frame.contentDocument, root = page.documentElement;
            if (root.scrollWidth > root.clientWidth) faults.push(`the page scrolls sideways at ${frame.width}`);
            if (page.querySelector('script, img, link, iframe, object')) faults.push('a name became an element');
            for (const text of page.querySelectorAll('svg text')) {
              const box = text.getBoundingClientRect(), chart = text.ownerSVGElement.getBoundingClientRect();
              if (chart.width == 0) continue;
              texts++;
              if (box.left < chart.left || box.right > chart.right || box.top < chart.top || box.bottom > chart.bottom)
                faults.push(`clipped: ${text.textContent}`);
              if (box.height < 10) faults.push(`too small: ${text.textContent}`);
            }
          }
          document.body.textContent = JSON.stringify({ texts, faults });
        };
        </script>
        """;

    private static readonly string[] Names =
    [
        "<script>",
        "=1+1",
        "../x",
        "</title><img src=x>",
        "a_{b}^{c} & \"d\"",
        new string('W', 90),
        "A separate line for each of the three tellers, with customers joining the shortest and never "
            + "changing their minds",
        "eight",
        "nine",
        "ten",
        "eleven",
        "twelve",
    ];

    private string folder;

    private string Output => Path.Combine(folder, "out", "report");

    private string Page => File.ReadAllText(Path.Combine(Output, "report.html"));

    [OneTimeSetUp]
    public void Plot()
    {
        folder = Directory.CreateTempSubdirectory("queuesim-test-").FullName;
        string policies = JsonSerializer.Serialize(
            Names.Select((name, i) => new { name, service = new { type = "exponential", mean = 1.5 + (0.05 * i) } })
        );
        File.WriteAllText(
            Path.Combine(folder, "day.json"),
            $$$"""
            {
              "name": "</h1><script>", "description": "<b>bold</b>", "timeUnit": "min", "start": "08:00",
              "horizon": {"time": 60},
              "classes": {"<i>": {"arrivals": {"type": "poisson", "rate": 0.5}},
                          "plain": {"arrivals": {"type": "poisson", "rate": 0.5} } },
              "service": 1, "servers": {"times": [0, 30], "counts": [2, 3]}, "window": 15,
              "measures": ["meanWait", "serviceLevel(1)"], "run": {"replications": 300, "seed": 77, "maxSeconds": 3600},
              "policies": {{{policies}}}
            }
            """
        );
        Tool.Run("plot", Path.Combine(folder, "day.json"), "--out", Output).Expect();
    }

    [OneTimeTearDown]
    public void DeleteFolder() => Directory.Delete(folder, recursive: true);

    [Test]
    public void No_name_reaches_a_file_name()
    {
        string[] expected =
        [
            "by-class.svg",
            "differences.svg",
            "report.html",
            "result.csv",
            "result.json",
            "result.xlsx",
            "sample-path.svg",
            "time-of-day.svg",
            "wait-distribution.svg",
            "wait-tail.svg",
        ];

        Assert.That(
            Directory.GetFiles(Path.Combine(folder, "out"), "*", SearchOption.AllDirectories),
            Is.EquivalentTo(expected.Select(name => Path.Combine(Output, name)))
        );
    }

    [Test]
    public void Names_stay_text_in_the_page_the_charts_and_the_csv()
    {
        Assert.That(
            Page,
            Does.Contain("&lt;script&gt;")
                .And.Not.Contain("<script")
                .And.Not.Contain("<img")
                .And.Not.Contain("<b>")
                .And.Not.Contain("<i>")
        );
        Assert.That(
            File.ReadAllText(Path.Combine(Output, "result.csv")),
            Does.Contain("\n'=1+1,").And.Not.Contain("\n=1+1")
        );
        Assert.That(
            XElement.Load(Path.Combine(Output, "wait-tail.svg")).Descendants().Select(element => element.Value),
            Is.SupersetOf(Names[..5])
        );
    }

    [Test]
    public void The_report_opens_with_the_verdict_and_ends_with_what_repeats_it()
    {
        string[] parts =
        [
            "is best",
            "<table>",
            "<svg",
            "seed 77",
            "queuesim plot day.json",
            "&quot;replications&quot;: 300",
        ];

        Assert.That(parts.Select(part => Page.IndexOf(part, StringComparison.Ordinal)), Is.Ordered.And.All.Positive);
        Assert.That(Page, Does.Not.Contain(folder));
    }

    [Test]
    public void Measures_are_put_in_plain_words()
    {
        Assert.That(
            Page,
            Does.Contain("its mean wait is")
                .And.Contain("Share of arrivals who start service within 1 min: serviceLevel(1)")
        );
        Assert.That(
            Page,
            Does.Contain("<th>From</th><th>To</th><th>Mean wait (min)</th>").And.Contain("<td>08:15</td><td>08:30</td>")
        );
        Assert.That(
            File.ReadAllText(Path.Combine(Output, "differences.svg")),
            Does.Contain("Mean wait (min)").And.Not.Contain("meanWait")
        );
    }

    [Test]
    public void In_a_browser_nothing_is_clipped_on_a_desktop_or_a_phone()
    {
        string browser = (
            from directory in Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            from name in new[] { "chromium", "chromium-browser" }
            select Path.Combine(directory, name)
        ).FirstOrDefault(File.Exists);
        if (browser is null)
        {
            Tool.Skip("Chromium is not on the PATH, so the report was not opened in a browser.");
        }

        // The report allows no script, so a page around it does the measuring.
        string frames = string.Concat(
            new[] { 1100, 375 }.Select(width =>
                $"<iframe width=\"{width}\" height=\"800\" srcdoc=\"{WebUtility.HtmlEncode(Page)}\"></iframe>"
            )
        );
        File.WriteAllText(
            Path.Combine(folder, "frames.html"),
            $"<!DOCTYPE html><meta charset=\"utf-8\">{Inspector}<body>{frames}"
        );
        string[] flags =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            $"--user-data-dir={Path.Combine(folder, "profile")}",
            .. Environment.IsPrivilegedProcess ? new[] { "--no-sandbox" } : [],
        ];

        string dom = Tool.Start(
                browser,
                [.. flags, "--dump-dom", new Uri(Path.Combine(folder, "frames.html")).AbsoluteUri]
            )
            .Finish()
            .Expect()
            .Out;

        JsonElement found = JsonElement.Parse(WebUtility.HtmlDecode(dom.Split("<body>")[1].Split("</body>")[0]));
        Assert.That(found.GetProperty("faults").EnumerateArray().Select(fault => fault.GetString()), Is.Empty);
        Assert.That(found.GetProperty("texts").GetInt32(), Is.GreaterThan(500));
    }
}
