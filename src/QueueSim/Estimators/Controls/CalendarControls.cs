using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// For the calendar: the surprises of a Markovian model's clocks, or else of any model's draws, weighted by the state
/// before them.
/// </summary>
internal sealed record CalendarControls : Probe
{
    /// <summary>The number of controls grows with the square of the stations.</summary>
    public const int MostStations = 8;

    public static bool HasClocks(QueueModel model) => ClockSurprises.For(model, new(model)) is not null;

    public override Observer CreateObserver(QueueModel model)
    {
        var state = new StateReplay(model);
        var clocks = ClockSurprises.For(model, state);
        var weights = new StateWeights(model, state, knowsWork: clocks is null);
        return clocks is null
            ? new DrawSurprises(model, state, weights)
            : new ClockSurprises(model, state, weights, clocks);
    }
}

/// <summary>
/// What both kinds share. After the products come, in the steady state, the changes of the state's functions over the
/// stretch.
/// </summary>
internal abstract class CalendarRecorder(QueueModel model, StateReplay state, StateWeights weights, int products)
    : Observer(products + EndsOf(model, weights).Count)
{
    private readonly List<Func<double[], double>> ends = EndsOf(model, weights);
    private readonly double[] inputs = new double[weights.Inputs];
    private double[] atLastCut = [];

    public override bool ReadsVisits => false;

    public override bool ReadsChanges => true;

    protected StateReplay State { get; } = state;

    protected StateWeights Weights { get; } = weights;

    public override void Begin(PathGroup paths) => State.Begin();

    public sealed override void Finish(PathGroup paths)
    {
        FlushAt(Math.Max(paths[0].To, State.Now), paths);
        Array.Resize(ref atLastCut, ends.Count);
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = Math.Min(Weights.Input(input), Weights.Cap);
        }

        for (int index = 0; index < ends.Count; index++)
        {
            double now = ends[index](inputs);
            Add(Columns - ends.Count + index, 0, now - atLastCut[index]);
            atLastCut[index] = now;
        }
    }

    /// <summary>Brings the state and the sums up to the end of a stretch.</summary>
    protected abstract void FlushAt(double time, PathGroup paths);

    private static List<Func<double[], double>> EndsOf(QueueModel model, StateWeights weights)
    {
        List<Func<double[], double>> ends = [];
        var linear = Array.FindAll(weights.Steady, weight => weight.Shape == Shape.Linear);
        foreach (
            var weight in model.Horizon is SteadyState ? weights.Steady.Where(weight => weight.Shape != Shape.One) : []
        )
        {
            ends.Add(state => weight.Integral(state[weight.Input]));

            // A count moves in whole steps, whose sums differ from the integral by terms of a lower order.
            if (weight.Shape != Shape.Step)
            {
                ends.Add(state =>
                    weight.Shape == Shape.Linear ? state[weight.Input] : Math.Max(state[weight.Input] - weight.Knot, 0)
                );
            }

            foreach (
                var other in linear.Where(other =>
                    weight.Shape == Shape.Linear && other.Input < weight.Input && linear.Length <= 6
                )
            )
            {
                ends.Add(state => state[weight.Input] * state[other.Input]);
            }
        }

        return ends;
    }
}
