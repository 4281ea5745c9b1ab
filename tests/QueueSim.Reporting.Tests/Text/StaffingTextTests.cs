using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Staffing;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Tests.Text;

public class StaffingTextTests
{
    // The target is a mean wait of at most 1, and every interval is ± 0.1.
    [TestCase(StopReason.Time, 0.8, "ended before", "close")]
    [TestCase(StopReason.Time, 1.0, "still open", "close")]
    [TestCase(StopReason.Precision, 0.8, "close", "ended")]
    [TestCase(StopReason.Precision, 1.0, "close", "ended")]
    public void The_verdict_on_shifts_agrees_with_why_the_search_stopped(
        StopReason reason,
        double withOneFewer,
        string said,
        string unsaid
    )
    {
        var plan = new StaffingPlan
        {
            Policy = "default",
            Station = "default",
            Servers = Servers.Fixed(2),
            Decided = false,
            Result = new()
            {
                Seed = 1,
                Confidence = 0.95,
                StoppedBy = reason,
                Results = [Wait(0.5)],
            },
            Intervals = [new(0, 1, 2, [Wait(0.5)], [Wait(withOneFewer)], Decided: false)],
        };

        Assert.That(
            StaffingText.Verdict(plan, [new Target(new(MeasureKind.MeanWait), 1)], start: null),
            Does.Contain(said).And.Not.Contain(unsaid)
        );
    }

    private static Estimate Wait(double value) =>
        new()
        {
            Policy = "default",
            Measure = "meanWait",
            Estimator = "raw",
            Value = value,
            StandardError = 0.05,
            Lower = value - 0.1,
            Upper = value + 0.1,
            Replications = 100,
        };
}
