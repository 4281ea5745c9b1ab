using QueueSim.Model;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;

namespace QueueSim.Reporting.Tests.Text;

public class MeasureWordsTests
{
    [TestCase("serviceLevel(20s)", "min", "Share of arrivals who start service within 20 s")]
    [TestCase("serviceLevel(20)", "min", "Share of arrivals who start service within 20 min")]
    [TestCase("WAITEXCEEDS( 1e3us )", "ms", "Share who wait longer than 1e3 us")]
    [TestCase("waitExceeds(0)", null, "Share who have to wait")]
    [TestCase("waitExceeds(2)", null, "Share who wait longer than 2 time units")]
    [TestCase("waitQuantile(0.999999)", "s", "Wait that 99.9999% do not exceed (s)")]
    [TestCase("meanWait[urgent]", null, "Mean wait for \"urgent\" (time units)")]
    [TestCase("throughput", "h", "Rate of completed customers (per h)")]
    public void A_title_says_what_is_measured_and_in_which_unit(string measure, string? timeUnit, string title) =>
        Assert.That(MeasureWords.Title(measure, timeUnit), Is.EqualTo(title));

    [Test]
    public void Every_measure_has_words_of_its_own()
    {
        string[] words = [.. MeasureText.Kinds.Select(kind => MeasureWords.Of(new Measure(kind, 0.5).Name, "s"))];
        Assert.That(words, Is.Unique.And.All.Contains(" "));
    }
}
