using QueueSim.Model;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Tests.Studies.Sweeps;

public class SweepGridTests
{
    [TestCase("1..4", "1|2|3|4")]
    [TestCase("3..1", "3|2|1")]
    [TestCase("0.1..0.3:0.1", "0.1|0.2|0.3")]
    [TestCase("0..1:0.4", "0|0.4|0.8")]
    [TestCase("1e3..3e3:1e3", "1000|2000|3000")]
    [TestCase("1..2, 10, .5", "1|2|10|0.5")]
    [TestCase("30s..60s:15s", "\"30s\"|\"45s\"|\"60s\"")]
    [TestCase("40..60/h:20", "\"40/h\"|\"60/h\"")]
    [TestCase("fifo,../a.csv", "\"fifo\"|\"../a.csv\"")]
    [TestCase("[1,2],{\"a\":\"],\\\"\"}", "[1,2]|{\"a\":\"],\\\"\"}")]
    public void Values_are_lists_and_ranges(string values, string expected) =>
        Assert.That(
            string.Join('|', SweepAxis.Parse("key=" + values).Values.Select(value => value.Json)),
            Is.EqualTo(expected)
        );

    [TestCase("servers", "PATH=VALUES")]
    [TestCase("servers=", "empty value")]
    [TestCase("servers=1,,2", "empty value")]
    [TestCase("servers=1..", "not a range")]
    [TestCase("mean=30s..2min", "one unit")]
    [TestCase("rate=0.5..0.9", "needs a step")]
    [TestCase("rate=1..2:0", "needs a step")]
    [TestCase("rate=1..1e15", "limit")]
    [TestCase("rate=1..1e99", "too large")]
    [TestCase("service={type:1}", "not JSON")]
    public void A_slip_is_refused_with_its_cure(string text, string cure) =>
        Assert.That(() => SweepAxis.Parse(text), Throws.TypeOf<InputException>().With.Message.Contains(cure));

    [TestCase("a=1..1000", "b=1..1000", "limit")]
    [TestCase("servers=1", "Servers=2", "twice")]
    public void So_is_a_grid_that_is_too_large_or_repeats_a_path(string first, string second, string cure) =>
        Assert.That(
            () => new SweepGrid([SweepAxis.Parse(first), SweepAxis.Parse(second)]),
            Throws.TypeOf<InputException>().With.Message.Contains(cure)
        );
}
