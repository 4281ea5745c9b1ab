using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.RareEvents;

/// <summary>A law's values one after another, drawn in blocks. With no law, the value is always 1.</summary>
internal sealed class Variates(Distribution? law, RandomStream stream)
{
    private const int Block = 64;

    private readonly double[] values = new double[law is null ? 0 : Block];
    private int used = Block;

    public double Next()
    {
        if (law is null)
        {
            return 1;
        }

        if (used == Block)
        {
            stream.Fill(values);
            law.Transform(values);
            used = 0;
        }

        return values[used++];
    }
}
