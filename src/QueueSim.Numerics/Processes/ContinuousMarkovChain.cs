using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Processes;

/// <summary>A Markov chain in continuous time on the states 0, 1, ... Immutable.</summary>
public sealed class ContinuousMarkovChain
{
    private readonly double[][] rates;
    private readonly double[] leavingRates;
    private readonly DiscreteDistribution?[] jumps;

    /// <summary>The chain that moves from state i to state j at rates[i][j]. The diagonal is ignored.</summary>
    public ContinuousMarkovChain(IReadOnlyList<IReadOnlyList<double>> rates)
    {
        this.rates = Require.Square(rates, "rates between states");
        for (int state = 0; state < this.rates.Length; state++)
        {
            this.rates[state][state] = 0;
        }

        leavingRates = Array.ConvertAll(this.rates, row =>
            row.Sum(rate => Require.NotNegative(rate, "each rate between states"))
        );
        jumps = Array.ConvertAll(this.rates, row => row.Sum() > 0 ? DiscreteDistribution.OfIndex(row) : null);
    }

    /// <summary>The long-run share of time in each state.</summary>
    /// <exception cref="ArgumentException">It depends on where the chain starts.</exception>
    public IReadOnlyList<double> Stationary => field ??= Transitions.Stationary(rates);

    /// <summary>The rate at which the chain leaves a state.</summary>
    public double LeavingRate(int state) => leavingRates[state];

    /// <summary>The state that follows, by inversion. A state that is never left follows itself.</summary>
    public int Jump(int state, double uniform) => jumps[state] is { } law ? (int)law.Transform(uniform) : state;

    /// <summary>
    /// Each state and the time at which it is entered, from time 0. The path ends only in a state that is never left.
    /// </summary>
    public IEnumerable<(double Time, int State)> Path(int start, IUniformSource source)
    {
        var (time, state) = (0.0, start);
        yield return (time, state);
        while (leavingRates[state] > 0)
        {
            time += ClassicMethods.Exponential(source) / leavingRates[state];
            state = Jump(state, source.NextUniform());
            yield return (time, state);
        }
    }
}
