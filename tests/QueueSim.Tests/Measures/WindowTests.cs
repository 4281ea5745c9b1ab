namespace QueueSim.Tests.Measures;

public class WindowTests
{
    [TestCase("'discipline': 'fifo'")]
    [TestCase("'wrapUp': 0")]
    public void Customers_go_by_their_arrival_and_time_averages_by_the_clock(string detail)
    {
        // The three are served over 1 to 4, 4 to 7 and 7 to 10.
        var windows = Runs.Run(
            $"'arrivals': {{'type': 'trace', 'times': [1, 2, 4]}}, 'service': 3, {detail}, 'horizon': "
                + $"{{'time': 10}}, 'window': 4, "
                + "'measures': ['meanWait', 'meanQueueLength', 'utilization', 'throughput']"
        ).Windows;

        Assert.That(
            windows.Take(3).Select(window => (window.From, window.To)),
            Is.EqualTo(new (double?, double?)[] { (0, 4), (4, 8), (8, 10) })
        );
        Assert.That(
            windows.Select(window => window.Value),
            Is.EqualTo(new[] { 1, 3, double.NaN, 0.5, 0.75, 0, 0.75, 1, 1, 0.25, 0.25, 0.5 }).Within(1e-12)
        );
    }

    [Test]
    public void With_no_close_the_windows_still_hold_every_customer() =>
        Assert.That(
            Runs.Run(Scenarios.Samples.Queue + ", 'horizon': {'customers': 10}, 'window': 5, 'measures': ['arrivals']")
                .Windows.Sum(window => window.Value),
            Is.EqualTo(10).Within(1e-9)
        );

    [Test]
    public void Memory_grows_no_faster_than_the_windows_though_all_have_the_same_controls()
    {
        static long Bytes(int windows)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            Runs.Run(
                "'arrivals': {'type': 'poisson', 'rate': 0.5, 'rateFactor': {'type': 'gamma', 'mean': 1, 'sd': 0.1}}, "
                    + $"'service': 1, 'horizon': {{'time': 800}}, 'window': {800 / windows}, "
                    + "'measures': ['meanWait', 'meanSojourn'], 'run': {'replications': 64}",
                "control"
            );
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.That(Bytes(800), Is.LessThan(5 * Bytes(200)));
    }

    [TestCase("raw")]
    [TestCase("lindley")]
    public void A_period_s_windows_follow_the_infinite_server_formula(string engine)
    {
        var windows = Runs.Run(
            "'arrivals': {'type': 'poisson', 'rate': {'type': 'sine', 'mean': 5, 'amplitude': 4, 'period': "
                + "8}}, 'service': {'type': 'exponential', 'mean': 1}, "
                + "'servers': 'infinite', 'window': 2, 'measures': ['meanInSystem'], 'run': {'customers': 200000}",
            engine
        ).Windows;

        // The integral of the mean number inside (Eick, Massey and Whitt 1993).
        double omega = Math.PI / 4;
        double Area(double t) => 5 * t - 4 / (1 + omega * omega) * (Math.Cos(omega * t) / omega + Math.Sin(omega * t));
        Assert.That(windows, Has.Count.EqualTo(4));
        foreach (var window in windows)
        {
            window.AssertNear((Area(window.To.Value) - Area(window.From.Value)) / 2);
        }
    }
}
