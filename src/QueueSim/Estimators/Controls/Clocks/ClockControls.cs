using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls.Clocks;

/// <summary>For a small Markovian model on the calendar: the surprises of its clocks, weighted by its counts.</summary>
internal sealed record ClockControls : Probe
{
    public static bool Suit(QueueModel model) => ClockSurprises.For(model, new(model)) is not null;

    public override Observer CreateObserver(QueueModel model)
    {
        var state = new StateReplay(model);
        return new ClockSurprises(model, state, new(model, state), ClockSurprises.For(model, state)!);
    }
}
