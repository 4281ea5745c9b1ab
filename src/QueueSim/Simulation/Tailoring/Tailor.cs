using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Tailoring;

/// <summary>
/// Says when to compile the event loop for a model's own parts. That takes about as long as a million instants, so
/// short runs do without.
/// </summary>
internal sealed class Tailor(long instantsFirst = 1_000_000)
{
    private long instants;

    public bool IsWorthwhile => Volatile.Read(ref instants) >= instantsFirst && RuntimeFeature.IsDynamicCodeCompiled;

    /// <summary>Counts instants that any thread has run.</summary>
    public void Count(int more) => Interlocked.Add(ref instants, more);
}
