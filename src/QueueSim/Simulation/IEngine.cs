using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation;

/// <summary>Turns a model and its inputs into paths. Given the same inputs, all engines give the same waits.</summary>
internal interface IEngine
{
    /// <summary>How many paths it runs at once: 1 or <see cref="Observer.Lanes"/>.</summary>
    int Width { get; }

    /// <summary>
    /// Makes a runner for one thread, which draws through the audience's paths and reports to its observers.
    /// </summary>
    IPathRunner CreateRunner(QueueModel model, Audience audience);
}

/// <summary>Runs paths of one model, one group after another.</summary>
internal interface IPathRunner
{
    /// <summary>
    /// Runs the paths at which the inputs stand: over the model's finite horizon, or along a steady-state chain.
    /// </summary>
    void Run(ChainLayout? layout, CancellationToken cancellation);
}

/// <summary>One chain of the steady state: a warm-up, then a counted length that is cut into stretches.</summary>
/// <param name="WarmUp">Customers, or periods if there is a period.</param>
/// <param name="Length">Customers, or periods if there is a period.</param>
/// <param name="Stretches">How many stretches the length is cut into.</param>
/// <param name="Period">The model's period.</param>
internal sealed record ChainLayout(long WarmUp, long Length, int Stretches, double? Period)
{
    /// <summary>
    /// Where a stretch ends; the warm-up is stretch 0. The length is divided first, so that nothing overflows.
    /// </summary>
    public long EndOf(int stretch) => WarmUp + Length / Stretches * stretch + Length % Stretches * stretch / Stretches;
}
