using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Reporting.Text;

namespace QueueSim.Cli.Tests.Output;

public class ResultTablesTests
{
    private static readonly Estimate Wait = new()
    {
        Policy = "one line",
        Measure = "waitQuantile(0.95)",
        Estimator = "lindley+control",
        Value = 12.345678,
        StandardError = 0.06,
        Lower = 12.222,
        Upper = 12.469,
        Exact = 12.3001,
        VarianceRatio = 4234,
        Replications = 64,
        Customers = 310_000,
    };

    private static readonly RunResult Result = new()
    {
        Scenario = "Bank",
        Seed = 1,
        Confidence = 0.95,
        TimeUnit = "min",
        StoppedBy = StopReason.Precision,
        Results =
        [
            Wait,
            Wait with
            {
                Policy = "[red]two[/]\u001b[2J",
                Estimator = "raw",
                Exact = null,
                VarianceRatio = null,
            },
        ],
        Differences =
        [
            new()
            {
                Policy = "two",
                Baseline = "one line",
                Measure = "meanWait",
                Value = 0.41,
                StandardError = 0.003,
                Lower = 0.404,
                Upper = 0.416,
                VarianceRatio = 31,
            },
        ],
        Windows = [Wait with { From = 30, To = 60 }],
        Warnings = [new Warning("heavy-tail", string.Join(' ', Enumerable.Repeat("word", 50)))],
    };

    [Test]
    public void The_table_gives_units_matching_digits_the_formula_and_the_gain()
    {
        string text = Print();

        Assert.That(
            text,
            Does.Match(@"waitQuantile\(0.95\) +12.35 +± 0.12 +min +12.30 +4,200×")
                .And.Contain("one line (estimator: lindley+control)")
        );
        Assert.That(text, Does.Match(@"meanWait +\+0.4100 +± 0.0060 +min +31×"));
        Assert.That(text, Does.Match(@"08:00 +08:30 +12.35 ± 0.12"));
        Assert.That(text, Does.Contain("heavy-tail").And.Contain("620,000 customers"));
    }

    [Test]
    public void It_fits_80_columns() =>
        Assert.That(Print().Split(Environment.NewLine).Max(line => line.Length), Is.LessThanOrEqualTo(80));

    [Test]
    public void A_name_is_neither_markup_nor_a_command_to_the_terminal() =>
        Assert.That(Print(), Does.Contain("[red]two[/]").And.Not.Contain('\u001b'));

    [Test]
    public void Columns_that_do_not_fit_go_into_a_further_table_under_the_same_keys()
    {
        string wide = new('x', 60);
        var table = new TableBuilder("Key", "Empty", "A", "B").AlignRight(0);
        table.Add("窓口", "", wide, wide);
        using var output = new StringWriter { NewLine = "\n" };

        new TextTable(table.ToTable()).Write(new Terminal(output, TextWriter.Null));

        string Part(string title) => $" Key  {title}\n{new string('─', 66)}\n窓口  {wide}\n";
        Assert.That(output.ToString(), Is.EqualTo(Part("A") + "\n" + Part("B")));
    }

    private static string Print()
    {
        using var output = new StringWriter();
        var scenario = new Scenario { Policies = [], Start = new ClockStart(new TimeOnly(7, 30)) };
        new Terminal(output, TextWriter.Null).Print(Result.Summarize(scenario).Passages);
        return output.ToString();
    }
}
