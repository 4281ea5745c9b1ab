using System.Globalization;
using QueueSim.Model;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Tests.Text;

public class NumbersTests
{
    [TestCase(2.65149, 0.022, "2.651")]
    [TestCase(2.6, 0.022, "2.600")]
    [TestCase(123456.7, 2345, "123,500")]
    [TestCase(3.14159e-9, 2.5e-11, "3.142e-9")]
    [TestCase(-0.00001, 0.5, "0.00")]
    [TestCase(0.25, 0, "0.25")]
    [TestCase(0.30000000000000004, 1e-17, "0.3")]
    [TestCase(1.23456, double.PositiveInfinity, "1.23")]
    [TestCase(double.NaN, 1, "?")]
    public void A_value_has_the_digits_that_its_interval_supports(double value, double halfWidth, string text) =>
        Assert.That(Numbers.Within(value, halfWidth), Is.EqualTo(text));

    [Test]
    public void Rounding_is_small_beside_the_interval()
    {
        var random = new Random(1);
        for (int i = 0; i < 2000; i++)
        {
            double value = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30)),
                halfWidth = Math.Abs(value) * Math.Pow(10, 1 - (11 * random.NextDouble()));
            Assert.That(
                double.Parse(Numbers.Within(value, halfWidth), CultureInfo.InvariantCulture),
                Is.EqualTo(value).Within(0.051 * halfWidth)
            );
        }
    }

    [TestCase(2.651, 2.629, 2.673, "± 0.022")]
    [TestCase(0, 0, 3e-6, "0 to 3.0e-6")]
    [TestCase(5, 4.9, 5.5, "4.90 to 5.50")]
    [TestCase(5, 5, 5, "± 0")]
    [TestCase(5, 0, double.PositiveInfinity, "0 to ?")]
    [TestCase(5, double.NegativeInfinity, double.PositiveInfinity, "?")]
    public void A_lopsided_interval_is_given_by_its_ends(double value, double lower, double upper, string text) =>
        Assert.That(Numbers.Margin(value, lower, upper), Is.EqualTo(text));

    [TestCase("meanWait[desk]", "min")]
    [TestCase("WaitQuantile(0.9)", "min")]
    [TestCase("serviceLevel(20s)", "")]
    [TestCase("throughput", "/min")]
    public void A_measure_has_its_unit(string measure, string unit) =>
        Assert.That(ResultText.Unit(measure, "min"), Is.EqualTo(unit));

    [TestCase(0.5, "23:00")]
    [TestCase(2, "00:30+1d")]
    [TestCase(1.0 / 360, "22:30:10")]
    public void A_time_is_shown_on_the_clock(double hours, string text) =>
        Assert.That(ResultText.Clock(new ClockStart(new TimeOnly(22, 30)), "h", hours), Is.EqualTo(text));
}
