using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>The values that one source gives eight paths, interleaved.</summary>
internal sealed class LaneDraws(PathGroup paths, Source source, Law law)
{
    private const int Lanes = Observer.Lanes;

    private readonly Draws[] lanes =
    [
        .. Enumerable.Range(0, Lanes).Select(lane => paths[lane].Inputs.Open(source, law)),
    ];
    private readonly StreamKey[] keys = new StreamKey[Lanes];
    private bool hasForcedDraws;

    /// <summary>Writes the values from a position on. A path's positions are asked for in order, from 0.</summary>
    public void Fill(long first, Span<double> values)
    {
        if (law.IsConstant)
        {
            values.Fill(law.Distribution.Minimum);
        }
        else if (lanes[0].IsPlainInversion)
        {
            for (int lane = 0; first == 0 && lane < Lanes; lane++)
            {
                keys[lane] = paths[lane].Key.Child(source.Id);
                hasForcedDraws = (lane > 0 && hasForcedDraws) || paths[lane].Inputs.HasForcedDraws;
            }

            CounterHash.FillInterleaved(keys, first, values);
            for (int lane = 0; hasForcedDraws && lane < Lanes; lane++)
            {
                paths[lane].Inputs.Force(source, first, values[lane..], Lanes);
            }

            law.Distribution.Transform(values);
        }
        else
        {
            FillLaneByLane(first, values);
        }
    }

    private void FillLaneByLane(long first, Span<double> values)
    {
        Span<double> own = stackalloc double[values.Length / Lanes];
        for (int lane = 0; lane < Lanes; lane++)
        {
            lanes[lane].Fill(first, own);
            for (int step = 0; step < own.Length; step++)
            {
                values[step * Lanes + lane] = own[step];
            }
        }
    }
}
