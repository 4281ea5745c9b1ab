using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Feeds;

/// <summary>
/// A trace at another volume: itself, and copies that are shifted at random and wrap round its end. The last of them
/// all is thinned to make up the fraction.
/// </summary>
internal sealed class OverlaidEpochs : Epochs
{
    // Two copies on the same day would come in pairs. Up to ten minutes parts them, and keeps the day's pattern.
    private const double SlipInDays = 10.0 / (24 * 60);

    private readonly TraceArrivals trace;
    private readonly TraceCycle cycle;
    private readonly Draws shifts,
        keeps;
    private readonly double[] times;
    private readonly int[] rows;
    private int count,
        used;

    public OverlaidEpochs(TraceArrivals trace, string name, PathInputs inputs)
    {
        (this.trace, cycle) = (trace, TraceCycle.Of(trace));
        (shifts, keeps) = (inputs.Open(new(Purpose.Gap, name)), inputs.Open(new(Purpose.Acceptance, name)));
        int most = trace.Times.Count * trace.Copies;
        (times, rows) = (new double[most], new int[most]);
        inputs.FollowRows(name, trace.Times.Count, arrival => arrival < count ? rows[arrival] : 0);
    }

    public override void Begin()
    {
        (count, used) = (0, 0);
        for (int copy = 0; copy < trace.Copies; copy++)
        {
            double shift = copy == 0 ? 0 : ShiftOf(copy),
                share = trace.Volume - copy;
            for (int row = 0; row < trace.Times.Count; row++)
            {
                if (share >= 1 || keeps.Read(row) < share)
                {
                    double time = trace.Times[row] + shift;
                    bool wraps = copy > 0 && time >= cycle.First + cycle.Length;
                    (times[count], rows[count]) = (wraps ? Math.Max(cycle.First, time - cycle.Length) : time, row);
                    count++;
                }
            }
        }

        Sorted.WithRows(times.AsSpan(0, count), rows.AsSpan(0, count));
    }

    public override void Fill(Span<double> times, Span<double> draws)
    {
        int length = Math.Min(times.Length, count - used);
        this.times.AsSpan(used, length).CopyTo(times);
        times[length..].Fill(double.PositiveInfinity);
        draws.Fill(double.NaN);
        used += length;
    }

    // Each copy takes the next day after the one before it, so no two share a day while there are days left.
    private double ShiftOf(int copy)
    {
        if (cycle.Steps == 0)
        {
            return shifts.Read(copy) * cycle.Length;
        }

        int others = cycle.Steps - 1,
            steps = 1 + ((int)(shifts.Read(0) * others) + copy) % others;
        return steps * (cycle.Length / cycle.Steps)
            + (copy > others ? shifts.Read(copy) * SlipInDays * trace.Day!.Value : 0);
    }
}
