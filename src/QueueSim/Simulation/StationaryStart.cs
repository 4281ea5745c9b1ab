using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory.Solutions;

namespace QueueSim.Simulation;

/// <summary>
/// An exact draw of the number inside a Markovian queue in its steady state, by coupling from the past (Propp and
/// Wilson). An empty and a full queue take the same steps, from ever further back; once they meet by time 0, so would
/// any other start.
/// </summary>
internal static class StationaryStart
{
    private static readonly Source Steps = new(Purpose.Start);
    private static readonly ConditionalWeakTable<QueueModel, Moves> Thresholds = [];

    public static int Draw(QueueModel model, PathInputs inputs) => Draw(model, inputs.Key.Child(Steps.Id));

    /// <summary>The key's uniform at position k drives the k-th step before time 0, in every attempt.</summary>
    public static int Draw(QueueModel model, StreamKey steps)
    {
        var (births, deaths) = Thresholds.GetValue(model, ThresholdsOf);
        for (long back = 2 * births.Length; ; back *= 2)
        {
            int low = 0,
                high = births.Length - 1;
            for (long step = back - 1; step >= 0; step--)
            {
                double uniform = steps[step];
                low += (uniform < births[low] ? 1 : 0) - (uniform > deaths[low] ? 1 : 0);
                high += (uniform < births[high] ? 1 : 0) - (uniform > deaths[high] ? 1 : 0);
            }

            if (low == high)
            {
                return low;
            }
        }
    }

    /// <summary>
    /// Births take the bottom of the unit interval and deaths the top. No birth overlaps any death, so paths cannot
    /// cross.
    /// </summary>
    private static Moves ThresholdsOf(QueueModel model)
    {
        var chain = new BirthDeath(model);
        var states = Enumerable.Range(0, (int)chain.Places + 1);
        double clock = states.Max(chain.BirthRate) + states.Max(chain.DeathRate);
        return new(
            [.. states.Select(inside => chain.BirthRate(inside) / clock)],
            [.. states.Select(inside => 1 - chain.DeathRate(inside) / clock)]
        );
    }

    private sealed record Moves(double[] BirthsBelow, double[] DeathsAbove);
}
