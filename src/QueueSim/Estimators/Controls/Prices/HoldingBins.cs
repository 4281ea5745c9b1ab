using QueueSim.Model;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// Cuts the time for which a customer may hold a server into bins that it is expected to fill equally. That time is its
/// service and a mean wrap-up, cut off where only very rare ones go, so that no control has a heavy tail.
/// </summary>
internal sealed class HoldingBins
{
    public const int Count = 8;

    private const double ChanceCutOff = 1.0 / 4096;

    public HoldingBins(Station station)
    {
        var service = station.ByClass[0].Service.Distribution;
        WrapUp = station.WrapUp?.Distribution.Mean ?? 0;
        double Held(double time) =>
            time <= WrapUp + service.Minimum ? time : WrapUp + service.Mean - service.ExpectedExcess(time - WrapUp);

        Edges[Count] = WrapUp + service.SurvivalQuantile(ChanceCutOff);
        Mean = Held(Edges[Count]);
        double TimeTo(double bins) => Roots.Least(time => Held(time) - bins * Mean / Count, 0, Edges[Count]);
        for (int bin = Count - 1; bin >= 0; bin--)
        {
            (Edges[bin], Middles[bin]) = (bin == 0 ? 0 : TimeTo(bin), TimeTo(bin + 0.5));
            Fills[bin] = Held(Edges[bin + 1]) - Held(Edges[bin]);
            Spans[bin] = bin < Count - 1 ? Edges[bin + 1] - Edges[bin] : 2 * (Middles[bin] - Edges[bin]);
        }
    }

    public double Mean { get; }

    public double WrapUp { get; }

    public double[] Edges { get; } = new double[Count + 1];

    /// <summary>Where each bin is half filled.</summary>
    public double[] Middles { get; } = new double[Count];

    /// <summary>The exact mean of the time that is spent in each bin.</summary>
    public double[] Fills { get; } = new double[Count];

    /// <summary>The width of each bin, and for the last, of its busy part.</summary>
    public double[] Spans { get; } = new double[Count];

    /// <summary>
    /// By how much one arrival raises the number of servers who are busy in a bin. It is a little less than its chance
    /// of reaching the bin, since some wait or leave.
    /// </summary>
    public double Reach(int bin) => 0.85 * Math.Max(Fills[bin] / Spans[bin], 0.05);
}
