using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// Describes an observer. Plans that ask for equal probes share one observer, so give a probe value equality.
/// </summary>
public abstract record Probe
{
    /// <summary>Makes an observer for one thread.</summary>
    public abstract Observer CreateObserver(QueueModel model);

    /// <summary>
    /// For a response that is weighted by likelihood ratios: its effective sample size, from the sums of its columns
    /// over the run.
    /// </summary>
    public virtual double? EffectiveSampleSize(ReadOnlySpan<double> sums) => null;
}
