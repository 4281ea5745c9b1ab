using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Feeds;

/// <summary>A Poisson process whose rate follows a Markov chain.</summary>
internal sealed class ModulatedEpochs : Epochs
{
    private readonly double[] rates;
    private readonly double end;
    private readonly ContinuousMarkovChain chain;
    private readonly DiscreteDistribution firstState;
    private readonly Draws gaps;
    private readonly Draws moves;
    private int state;
    private double time,
        until;

    public ModulatedEpochs(MarkovModulatedArrivals arrivals, string name, double end, PathInputs inputs)
    {
        (rates, chain) = ([.. arrivals.Rates], new(arrivals.Switching));
        firstState = new([.. Enumerable.Range(0, rates.Length).Select(index => (double)index)], chain.Stationary);
        this.end = rates.Select((rate, index) => rate * chain.Stationary[index]).Sum() > 0 ? end : 0;
        gaps = inputs.Open(new(Purpose.Gap, name), UnitExponential);
        moves = inputs.Open(new(Purpose.Switching, name));
    }

    public override void Begin()
    {
        time = 0;
        Enter((int)firstState.Quantile(moves.Next()));
    }

    public override void Fill(Span<double> times, Span<double> draws)
    {
        draws.Fill(double.NaN);
        foreach (ref double next in times)
        {
            next = NextTime(gaps.Next());
        }
    }

    private double NextTime(double area)
    {
        while (time < end)
        {
            double room = rates[state] > 0 ? rates[state] * (until - time) : 0;
            if (area < room)
            {
                return time += area / rates[state];
            }

            (area, time) = (area - room, until);
            if (time < end)
            {
                Enter(chain.Jump(state, moves.Next()));
            }
        }

        return double.PositiveInfinity;
    }

    private void Enter(int next) => (state, until) = (next, time - Math.Log(moves.Next()) / chain.LeavingRate(next));
}
