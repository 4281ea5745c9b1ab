using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation;

/// <summary>A law's values, drawn exactly as a simulation draws them.</summary>
public static class LawSampler
{
    /// <summary>An endless series, with any dependence that the law has. The seed decides it.</summary>
    public static IEnumerable<double> Values(this Law law, long seed)
    {
        var inputs = new PathInputs(sampling: null);
        var draws = inputs.Open(new Source(Purpose.Service), law);
        inputs.Begin(StreamKey.FromSeed(seed), 0);
        while (true)
        {
            yield return draws.Next();
        }
    }
}
