using QueueSim.Model;
using QueueSim.Numerics.Processes;

namespace QueueSim.Tests.Scenarios.Csv;

/// <summary>A report of half hours from 09:00, as a scenario's rate.</summary>
public class CountReportTests : LogFiles
{
    private const string TwoDays =
        "t,n\n2026-03-16 09:00,30\n2026-03-16 09:30,70\n2026-03-18 09:00,50\n2026-03-18 09:30,90";

    [TestCase("n\n40\n80\n120\n20")]
    [TestCase("t,n\n09:00,40\n09:30,80\n10:00,120\n10:30,20\n,260")]
    [TestCase("t,n\nAll day,260\n09:00,40\n09:30,80\nMorning,120\n10:00,120\n10:30,20\nTotal,-")]
    [TestCase("t,n\n10:30,20\n10:00,120\n09:30,80\n09:00,40")]
    [TestCase("t,n\n10:00,120\n10:30,20\n9:00,40\n9:30,80")]
    [TestCase("t,n\n10:30-11:00,20\n10:00-10:30,120\n09:30-10:00,80\n09:00-09:30,40")]
    [TestCase("t,n\n9:00 AM - 9:29 AM,40\n9:30 AM - 9:59 AM,80\n10:00 AM - 10:29 AM,120\n10:30 AM - 10:59 AM,20")]
    [TestCase("t,n\n09:00-09:30,40\n09:30-10:00,80\n10:00-10:30,120\n10:30-11:00,20\n09:00-11:00,260")]
    [TestCase("Interval,n\n1030,20\n1000,120\n930,80\n900,40")]
    [TestCase("ts,n\n1773657000,20\n1773655200,120\n1773653400,80\n1773651600,40")]
    [TestCase(
        "t,n\n2026-03-16T09:00-05:00,40\n2026-03-16T09:30-05:00,80\n"
            + "2026-03-16T10:00-05:00,120\n2026-03-16T10:30-05:00,20"
    )]
    [TestCase("slot,n\n4,20\n3,120\n2,80\n1,40")]
    [TestCase("n,aht\n40,0:03:10\n80,0:02:55\n120,0:04:01\n20,0:03:10")]
    [TestCase("date,t,n\n20260316,09:00,40\n20260316,09:30,80\n20260316,10:00,120\n20260316,10:30,20")]
    public void The_rows_go_by_their_times_and_totals_are_passed_over(string text) =>
        Assert.That(Counts(text), Is.EqualTo(new[] { 40, 80, 120, 20 }));

    [Test]
    public void A_missing_row_had_no_arrivals_and_gets_a_warning()
    {
        var document = Document("t,n\n09:00,40\n10:00,120\n10:30,20", "");

        Assert.That(CountsOf(document.Read()), Is.EqualTo(new[] { 40, 0, 120, 20 }));
        Assert.That(document.Warnings.Single(), Does.Contain(":3:").And.Contain("gap"));
    }

    [Test]
    public void Nights_are_no_gaps_and_closed_days_no_part_of_the_mean()
    {
        Assert.That(Counts(TwoDays, ", 'period': '1h'"), Is.EqualTo(new[] { 40, 80 }));
        Assert.That(
            Counts("t,n\n09:00,30\n09:30,70\n09:00,50\n09:30,90", ", 'period': '1h'"),
            Is.EqualTo(new[] { 40, 80 })
        );
        Assert.That(Counts(TwoDays, ", 'period': '1d'"), Is.EqualTo((int[])[40, 80, .. new int[46]]));
        Assert.That(Counts(TwoDays), Is.EqualTo((int[])[30, 70, .. new int[94], 50, 90]));
    }

    [Test]
    public void A_report_that_begins_after_the_start_leaves_the_first_intervals_empty() =>
        Assert.That(Counts("t,n\n10:00,120\n10:30,20"), Is.EqualTo(new[] { 0, 0, 120, 20 }));

    [TestCase("t,n\n09:00,40\n09:15,80\n09:30,120", "interval is 30 min")]
    [TestCase("t,n\n09:00,40\n10:00,80\n11:00,120", "interval is 30 min")]
    [TestCase("t,n\n09:00,40\n09:30,80\n10:00,5\n10:20,120", "whole number of intervals")]
    [TestCase("t,n\n09:00,40\n09:00,4\n09:30,80\n09:30,8", "another row")]
    [TestCase("t,n\n09:00,40\n9.3o,80\n10:00,120", "not a total")]
    [TestCase("n\n40\n80\n120\n20\n260", "sum of the rows")]
    [TestCase("t,n\n09:10,40\n09:40,80", "Change start")]
    public void A_report_that_does_not_fit_is_refused(string text, string words) =>
        Assert.That(ProblemOf(() => Counts(text)).Message, Does.Contain(words));

    private static IEnumerable<double> CountsOf(Scenario scenario) =>
        ((StepRate)((PoissonArrivals)scenario.Policies[0].Model.Classes[0].Arrivals).Rate).Values.Select(rate =>
            Math.Round(30 * rate, 9)
        );

    private IEnumerable<double> Counts(string text, string more = "") => CountsOf(Document(text, more).Read());

    private QueueSim.Scenarios.ScenarioDocument Document(string text, string more) =>
        Samples.Document(
            "'timeUnit': 'min', 'start': '09:00', 'service': 1, 'arrivals': {'type': 'poisson', 'rate': {'type': "
                + $"'counts', 'file': '{Path.GetFileName(Save(text))}', 'column': 'n', 'interval': '30min'{more}}}}}",
            Path.Combine(Folder, "s.json")
        );
}
