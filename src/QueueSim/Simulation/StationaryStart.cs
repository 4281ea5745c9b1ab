using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory.Solutions;

namespace QueueSim.Simulation;

/// <summary>
/// An exact draw of the number inside a Markovian queue in its steady state, by coupling from the past (Propp and Wilson).
/// An empty and a full queue take the same steps, from ever further back; once they meet by time 0, so would any other start.
/// </summary>
internal static class StationaryStart
{
    private static readonly Source Steps = new(Purpose.Start);

    public static int Draw(QueueModel model, PathInputs inputs) => Draw(model, inputs.Key.Child(Steps.Id));

    /// <summary>The key's uniform at position k drives the k-th step before time 0, in every attempt.</summary>
    public static int Draw(QueueModel model, StreamKey steps)
    {
        var chain = new BirthDeath(model);
        int full = (int)chain.Places;

        // Births take the bottom of the unit interval and deaths the top. They never overlap, so paths cannot cross.
        double mostBirths = chain.ArrivalRate(0), clock = mostBirths + chain.DeathRate(full);
        for (long back = Math.Max(1, 2 * full); ; back *= 2)
        {
            int low = 0, high = full;
            for (long step = back - 1; step >= 0; step--)
            {
                double tick = steps[step] * clock;
                (low, high) = (Move(low, tick), Move(high, tick));
            }

            if (low == high)
            {
                return low;
            }
        }

        int Move(int inside, double tick) => tick < mostBirths
            ? inside + (tick < chain.BirthRate(inside) ? 1 : 0)
            : inside - (clock - tick < chain.DeathRate(inside) ? 1 : 0);
    }
}
