using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// For any model on the calendar: for each product of two features of the state, its change over a row less its
/// surprises (Henderson and Glynn 2002). Regression then finds the quadratic that best foretells the measure. In the
/// steady state a change has mean zero. On a finite horizon a product counts as 0 at both ends, so its changes cancel,
/// and it is spread over tent functions of the time.
/// </summary>
/// <param name="Windows">The windows that get controls of their own.</param>
internal sealed record StateControls(Windows? Windows) : Probe
{
    private static readonly ConditionalWeakTable<QueueModel, StateLayout> Layouts = [];

    public override Observer CreateObserver(QueueModel model) =>
        new ProductSums(
            model,
            Layouts.GetValue(model, key => StateLayout.Of(key, ProductSums.ChangesWithTime(key))),
            Windows
        );
}
