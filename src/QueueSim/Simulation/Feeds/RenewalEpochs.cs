using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Feeds;

/// <summary>Running sums of gaps.</summary>
internal sealed class RenewalEpochs(Draws gaps) : Epochs
{
    private long drawn;
    private double time,
        lostBits;

    public override void Begin() => (drawn, time, lostBits) = (0, 0, 0);

    public override void Fill(Span<double> times, Span<double> draws)
    {
        gaps.Fill(drawn, draws);
        drawn += draws.Length;

        // What each addition rounds away is summed apart, so that ten thousand gaps of 0.1 end at 1000.
        double sum = time,
            lost = lostBits;
        for (int i = 0; i < draws.Length; i++)
        {
            double next = sum + draws[i];
            lost += draws[i] - (next - sum);
            times[i] = next + lost;
            sum = next;
        }

        (time, lostBits) = (sum, lost);
    }
}
