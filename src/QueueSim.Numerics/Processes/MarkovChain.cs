using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>A Markov chain in discrete time on the states 0, 1, ... Immutable.</summary>
public sealed class MarkovChain
{
    private readonly double[][] probabilities;
    private readonly DiscreteDistribution[] steps;

    /// <summary>The chain that moves from state i to state j with probabilities[i][j].</summary>
    public MarkovChain(IReadOnlyList<IReadOnlyList<double>> probabilities)
    {
        this.probabilities = Array.ConvertAll(Require.Square(probabilities, nameof(probabilities)), row =>
            Require.Probabilities(row, "each row of probabilities")
        );
        steps = Array.ConvertAll(this.probabilities, DiscreteDistribution.OfIndex);
    }

    /// <summary>The long-run share of steps in each state.</summary>
    /// <exception cref="ArgumentException">It depends on where the chain starts.</exception>
    public IReadOnlyList<double> Stationary => field ??= Transitions.Stationary(probabilities);

    /// <summary>The state that follows, by inversion.</summary>
    public int Step(int state, double uniform) => (int)steps[state].Transform(uniform);

    /// <summary>An endless path that begins with <paramref name="start"/>.</summary>
    public IEnumerable<int> Path(int start, IUniformSource source)
    {
        for (int state = start; ; state = Step(state, source.NextUniform()))
        {
            yield return state;
        }
    }

    /// <summary>
    /// An exact draw from the steady state, by coupling from the past. The chain need not be monotone, but must be
    /// aperiodic.
    /// </summary>
    public int SampleStationary(IUniformSource source)
    {
        ArgumentNullException.ThrowIfNull(source);

        // Where each state, so many steps ago, leads by now. Each state steps on its own uniform, so all paths do meet.
        int[] ends = [.. Enumerable.Range(0, steps.Length)];
        for (int back = 0; back < CouplingFromThePast.MostSteps; back++)
        {
            int[] later = ends;
            ends = [.. later.Select((_, state) => later[Step(state, source.NextUniform())])];
            if (!ends.AsSpan().ContainsAnyExcept(ends[0]))
            {
                return ends[0];
            }
        }

        throw CouplingFromThePast.NeverMet();
    }
}
