using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>The result of a run that a search had no time left to start.</summary>
internal static class UntriedRun
{
    public static RunResult Of(Scenario question, StopReason reason) =>
        new()
        {
            Scenario = question.Name,
            Seed = question.Run.Seed,
            Confidence = question.Run.Confidence,
            TimeUnit = question.TimeUnit,
            StoppedBy = reason,
            Results =
            [
                .. question.Policies.SelectMany(
                    _ => question.Measures,
                    (each, measure) =>
                        new Estimate
                        {
                            Policy = each.Name,
                            Measure = measure.Name,
                            Estimator = question.Estimator,
                            Value = double.NaN,
                            StandardError = double.NaN,
                            Lower = double.NaN,
                            Upper = double.NaN,
                        }
                ),
            ],
            Warnings =
            [
                new(
                    "no-estimate",
                    reason == StopReason.Interrupt
                        ? "The search was interrupted before these servers could be tried, so they are only a guess."
                        : "Time ran out before these servers could be tried, so they are only a guess. "
                            + "Raise run.maxSeconds."
                ),
            ],
        };
}
