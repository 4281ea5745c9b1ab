using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>Propp and Wilson's exact draw from the steady state of a chain.</summary>
public static class CouplingFromThePast
{
    internal const int MostSteps = 1 << 24;

    /// <summary>
    /// A draw for a monotone chain: one whose step, given the same uniforms, keeps any two states in their order.
    /// </summary>
    /// <param name="bottom">The least state.</param>
    /// <param name="top">The greatest state.</param>
    /// <param name="step">
    /// The next state, from a state and as many uniforms as it likes. It must not change the state that it is given.
    /// </param>
    /// <param name="key">Names the draw's uniforms; give each draw its own.</param>
    /// <param name="comparer">Tells when the two paths have met, for states such as arrays.</param>
    /// <exception cref="InvalidOperationException">The paths have not met in 2^24 steps.</exception>
    public static TState Sample<TState>(
        TState bottom,
        TState top,
        Func<TState, IUniformSource, TState> step,
        StreamKey key,
        IEqualityComparer<TState>? comparer = null
    )
    {
        ArgumentNullException.ThrowIfNull(step);
        var source = new RandomStream(key);
        TState Run(TState state, int steps)
        {
            // A step has the same uniforms however far back the run began. Fresh ones would bias the draw.
            for (int back = steps; back > 0; back--)
            {
                source.Restart(key.Child(back));
                state = step(state, source);
            }

            return state;
        }

        for (int steps = 1; steps <= MostSteps; steps *= 2)
        {
            var low = Run(bottom, steps);
            if ((comparer ?? EqualityComparer<TState>.Default).Equals(low, Run(top, steps)))
            {
                return low;
            }
        }

        throw NeverMet();
    }

    internal static InvalidOperationException NeverMet() =>
        new(
            $"The paths did not meet in {MostSteps} steps. "
                + "The chain may be periodic, or have more than one steady state."
        );
}
