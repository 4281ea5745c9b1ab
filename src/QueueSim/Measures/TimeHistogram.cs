using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>The waits or sojourns of those who entered, for quantiles: one histogram, or one for each window.</summary>
/// <param name="OfSojourns">Whether it holds sojourns instead of waits.</param>
/// <param name="Narrowing">Whose.</param>
/// <param name="Bits">Each doubling has 2^Bits bins.</param>
/// <param name="Windows">The windows, if it is kept by window.</param>
internal sealed record TimeHistogram(bool OfSojourns, Narrowing Narrowing, int Bits, Windows? Windows) : Probe
{
    public override Observer CreateObserver(QueueModel model) => new HistogramObserver(this);

    public LogHistogram[] CreateHistograms(int groups) =>
        [.. Enumerable.Range(0, Windows?.Count ?? 1).Select(_ => new LogHistogram(groups, Bits))];
}

internal sealed class HistogramObserver(TimeHistogram probe) : Observer(0)
{
    public LogHistogram[] Histograms { get; } = probe.CreateHistograms(Lanes);

    public override int? Station => probe.Narrowing.Station;

    public override void Read(VisitBlock visits, PathGroup paths)
    {
        double[] times = probe.OfSojourns ? visits.Sojourns : visits.Waits;
        var (weights, firstGroup) = (paths.Weights, paths.FirstGroup);
        for (int i = 0; i < visits.Count; i++)
        {
            int path = i & (paths.Count - 1);
            if (
                visits.OutcomeOf(i) > Outcome.Lost
                && path < paths.Used
                && visits.Numbers[i] >= paths.Inherited
                && visits.ClassOf(i) == (probe.Narrowing.Class ?? visits.ClassOf(i))
                && (probe.Windows?.OfArrival(visits.Arrivals[i] + paths.Tolerance) ?? 0) is >= 0 and int window
            )
            {
                Histograms[window].Add(firstGroup + path, times[i], weights[path]);
            }
        }
    }
}
