using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios.Csv;

public class CsvTimeTests : LogFiles
{
    private static readonly ClockStart FirstCall = new(new TimeOnly(11, 59, 30), new DateOnly(2026, 3, 12));

    [TestCase("2026-03-12 11:59:30", "2026-03-13 12:00:15")]
    [TestCase("2026-03-12T11:59:30Z", "2026-03-13T12:00:15+00:00")]
    [TestCase("2026-03-12T11:59:30-05:00", "2026-03-13T13:00:15-0400")]
    [TestCase("2026/03/12 11:59:30 UTC", "2026/03/13 12:00:15 UTC")]
    [TestCase("12/03/2026 11:59:30", "13/03/2026 12:00:15")]
    [TestCase("3/12/2026 11:59:30 AM", "3/13/2026 12:00:15\u202FPM")]
    [TestCase("3/12/26, 11:59:30 a.m.", "3/13/26, 12:00:15 p.m.")]
    [TestCase("12.03.2026 11:59:30,0", "13.03.2026 12:00:15,0")]
    [TestCase("12-Mar-2026 11:59:30", "13 March 2026 12:00:15")]
    [TestCase("Thu, Mar 12, 2026 11:59:30", "Friday March 13 2026 12:00:15")]
    [TestCase("[12/Mar/2026:11:59:30 +0100]", "[13/Mar/2026:12:00:15 +0100]")]
    [TestCase("1773316770", "1773403215.0")]
    [TestCase("1773316770000", "1773403215000")]
    public void Timestamps_count_from_the_first_in_any_spelling(string first, string second)
    {
        var arrivals = Log($"at;id\n{first};1\n{second};2\n").Arrivals("at", 60);

        Assert.That(arrivals.Times, Is.EqualTo(new[] { 0, 1440.75 }));
        Assert.That(arrivals.Start, Is.EqualTo(FirstCall));
    }

    [TestCase("2026-03-12 11:59:30.0000001", "2026-03-12 11:59:30.000000125")]
    [TestCase("1773316770.0000001", "1773316770.000000125")]
    public void Nanoseconds_are_kept(string first, string second) =>
        Assert.That(Log($"at\n{first}\n{second}").Arrivals("at", 1).Times, Is.EqualTo(new[] { 0, 25e-9 }));

    [TestCase("2026-03-12 07:31:00", false)]
    [TestCase("2026-03-12 07:31:00+02:00", true)]
    [TestCase("7:31 AM", true)]
    [TestCase("03/12/2026 07:31", true)]
    [TestCase("12/03/2026 07:31", true)]
    public void Timestamps_count_from_a_given_start(string cell, bool startHasDate)
    {
        var start = new ClockStart(new TimeOnly(7, 30), startHasDate ? new DateOnly(2026, 3, 12) : null);
        Assert.That(Log($"at\n{cell}").Arrivals("at", 1, start).Times, Is.EqualTo(new[] { 60.0 }));
    }

    [Test]
    public void A_timestamp_before_the_start_is_refused() =>
        Assert.That(
            ProblemOf(() => Log("at\n08:00\n07:00").Arrivals("at", 1, new ClockStart(new TimeOnly(7, 30)))).Line,
            Is.EqualTo(3)
        );

    [Test]
    public void Sorted_rows_take_their_other_columns_along_and_ties_keep_their_order()
    {
        var log = Log("at,talk\n" + string.Concat(Enumerable.Range(0, 100).Select(row => $"{row % 2},{row}\n")));
        var arrivals = log.Arrivals("at", null);

        Assert.That(arrivals.Times, Is.Ordered);
        Assert.That(
            arrivals.InTimeOrder(log.Numbers("talk").ToArray()),
            Is.EqualTo(Enumerable.Range(0, 100).OrderBy(row => row % 2))
        );
    }

    [Test]
    public void Dates_that_could_be_read_both_ways_need_the_setting_only_if_it_matters()
    {
        const string TwoDays = "at\n01/02/2026 09:00\n02/02/2026 09:00\n";

        Assert.That(
            ProblemOf(() => Log(TwoDays).Arrivals("at", 86400)).Message,
            Does.Contain("dateOrder").And.Contain("01/02/2026")
        );
        Assert.That(Log(TwoDays, DateOrder.DayFirst).Arrivals("at", 86400).Times, Is.EqualTo(new[] { 0, 1 }));
        Assert.That(Log(TwoDays, DateOrder.MonthFirst).Arrivals("at", 86400).Times, Is.EqualTo(new[] { 0, 31 }));
        Assert.That(
            Log("at\n01/02/2026 09:00\n01/02/2026 10:00\n").Arrivals("at", 1).Start,
            Is.EqualTo(new ClockStart(new TimeOnly(9, 0)))
        );
    }

    [TestCase("23:58\n23:59\n00:01", new[] { 0, 1, 3 })]
    [TestCase("00:01\n23:59\n23:58", new[] { 0, 1, 3 })]
    [TestCase("21:00\n07:00\n08:00", new[] { 0, 60, 840 })]
    public void Times_of_day_run_on_past_midnight(string cells, int[] minutes) =>
        Assert.That(Log($"at\n{cells}").Arrivals("at", 60).Times, Is.EqualTo(minutes));

    [Test]
    public void Times_of_day_take_their_dates_from_a_column_of_dates() =>
        Assert.That(
            Log("date,at\n3/12/2026,09:00\n3/13/2026,09:00\n").Arrivals("at", 3600).Times,
            Is.EqualTo(new[] { 0, 24 })
        );

    [TestCase("2026-03-12 09:00\n2026-02-30 09:00", "not a date")]
    [TestCase("2026-03-12 09:00\n2026-03-12 25:00", "not a time")]
    [TestCase("2026-03-12 09:00\n2026-03-12 10:00Z", "time zone")]
    [TestCase("2026-03-12 09:00\n10:00", "a date")]
    [TestCase("13/03/2026 09:00\n03/14/2026 09:00", "day first")]
    [TestCase("1773316770\n0", "1970")]
    [TestCase("5\n-1", "negative")]
    public void A_bad_time_is_refused_on_its_line(string cells, string words)
    {
        var problem = ProblemOf(() => Log($"at\n{cells}").Arrivals("at", 1));
        Assert.That(problem.Line, Is.EqualTo(3));
        Assert.That(problem.Message, Does.Contain(words));
    }

    [Test]
    public void A_spreadsheets_day_numbers_are_not_taken_for_seconds()
    {
        Assert.That(
            ProblemOf(() => Log("at\n46093.3125\n46093.5").Arrivals(null, 1)).Message,
            Does.Contain("day number")
        );
        Assert.That(
            Log("at_s\n46093.3125\n46093.5").Arrivals(null, 1).Times,
            Is.EqualTo(new[] { 46093.3125, 46093.5 })
        );
    }

    [TestCase("talk\n0:01:30\n26:00:00\n2.5", new[] { 1.5, 1560, 2.5 })]
    [TestCase("talk\n1:30\n1:00:00", new[] { 1.5, 60 })]
    [TestCase("talk (mm:ss)\n1:30\n75:00", new[] { 1.5, 75 })]
    [TestCase("talk (hh:mm)\n1:30", new[] { 90.0 })]
    public void Durations_may_be_written_on_a_clock(string text, double[] minutes) =>
        Assert.That(Log(text).Durations(null, 60), Is.EqualTo(minutes));

    [TestCase("talk\n1:30", 1.0, "hours and minutes, or minutes and seconds")]
    [TestCase("talk\n0:01:30", null, "timeUnit")]
    [TestCase("talk\n-4", 1.0, "not negative")]
    public void A_duration_that_is_unclear_is_refused(string text, double? unit, string words) =>
        Assert.That(ProblemOf(() => Log(text).Durations("talk", unit)).Message, Does.Contain(words));

    [TestCase("10,100")]
    [TestCase("23:59:00,00:00:30")]
    [TestCase("2026-03-12 23:59:00,2026-03-13 00:00:30")]
    public void A_duration_may_lie_between_two_columns(string row) =>
        Assert.That(Log($"from,to\n{row}").Between("from", "to", 1), Is.EqualTo(new[] { 90 }));

    [Test]
    public void An_end_before_its_start_is_refused() =>
        Assert.That(ProblemOf(() => Log("from,to\n1,2\n\n5,4").Between("from", "to", 1)).Line, Is.EqualTo(4));
}
