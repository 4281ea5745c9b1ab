using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Tests.Estimators.RareEvents;
using static QueueSim.Tests.Theory.Queues;

namespace QueueSim.Tests.Simulation;

public class StationaryStartTests
{
    [Test]
    public void Draws_follow_the_steady_state_with_balking_and_patience()
    {
        // Births 2, 2, 1, 1.5 against deaths 1, 2, 2.5, 3.
        const int Draws = 40_000;
        double[] weights = [1, 2, 2, 0.8, 0.4];
        var model = MM(2, 2).Holding(4).Balking(0, 0, 0.5, 0.25).Impatient(Exponential(2));
        var counts = Enumerable
            .Range(0, Draws)
            .CountBy(draw => StationaryStart.Draw(model, StreamKey.FromSeed(draw)))
            .ToDictionary();
        foreach (var (inside, chance) in weights.Select(weight => weight / weights.Sum()).Index())
        {
            Assert.That(
                counts[inside],
                Is.EqualTo(Draws * chance).Within(4.5 * Math.Sqrt(Draws * chance * (1 - chance)))
            );
        }
    }

    [Test]
    public void A_short_run_has_no_start_up_bias()
    {
        RareRuns
            .Ask(
                "raw",
                new(MeasureKind.MeanInSystem),
                0.05,
                MM(1.9, 2).Holding(30).Until(2) with
                {
                    StartsStationary = true,
                }
            )
            .Covers(11.41841091, 60);
        RareRuns
            .Ask("auto", new(MeasureKind.MeanWait), 0.02, MM(0.9).Holding(5).Until(1) with { StartsStationary = true })
            .Matches(1.790285952);
    }
}
