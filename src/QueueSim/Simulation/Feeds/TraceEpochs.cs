namespace QueueSim.Simulation.Feeds;

/// <summary>Given times.</summary>
internal sealed class TraceEpochs(IReadOnlyList<double> given) : Epochs
{
    private int used;

    public override void Begin() => used = 0;

    public override void Fill(Span<double> times, Span<double> draws)
    {
        int count = Math.Min(times.Length, given.Count - used);
        if (given is double[] all)
        {
            all.AsSpan(used, count).CopyTo(times);
        }
        else
        {
            // A long trace is not held in memory.
            for (int i = 0; i < count; i++)
            {
                times[i] = given[used + i];
            }
        }

        times[count..].Fill(double.PositiveInfinity);
        draws.Fill(double.NaN);
        used += count;
    }
}
