namespace QueueSim.Simulation.Feeds;

/// <summary>Given times.</summary>
internal sealed class TraceEpochs(IReadOnlyList<double> given) : Epochs
{
    private readonly double[] trace = given as double[] ?? [.. given];
    private int used;

    public override void Begin() => used = 0;

    public override void Fill(Span<double> times, Span<double> draws)
    {
        int count = Math.Min(times.Length, trace.Length - used);
        trace.AsSpan(used, count).CopyTo(times);
        times[count..].Fill(double.PositiveInfinity);
        draws.Fill(double.NaN);
        used += count;
    }
}
