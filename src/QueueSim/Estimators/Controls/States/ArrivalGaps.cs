using QueueSim.Model;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// Arrivals whose next gap, think time or batch is drawn ahead. The time that is left is part of the state.
/// </summary>
internal sealed class ArrivalGaps
{
    // Times that differ by less than this share of a mean gap may count as one instant.
    private const double NoGap = 1e-8;

    private readonly StateTracker path;
    private readonly Term[] terms;
    private readonly Cell cell;
    private readonly LawSurprises gap,
        batch;

    // The customers that a unit of a gap's draw is worth, and a unit of time.
    private readonly double perDraw,
        perTime;

    // The gaps that are under way, and the members of a drawn batch who have yet to come.
    private int pending;
    private double due;

    public ArrivalGaps(QueueModel model, StateLayout layout, StateTracker path, int customerClass)
    {
        var arrivals = model.Classes[customerClass].Arrivals!;
        var law = (arrivals as PopulationArrivals)?.Think ?? Epochs.GapLaw(arrivals)!;
        (this.path, terms) = (path, layout.Gaps[customerClass]);
        cell = layout.Cells[Moves.In(model, customerClass)[0].To.Station][customerClass];
        (gap, batch) = (LawSurprises.OfPause(law), LawSurprises.Of(arrivals.Batch));

        // Servers wait to choose if another comes at the same instant, so the state would give such a gap away.
        gap =
            law.Distribution.Cdf(NoGap * law.Distribution.Mean) > NoGap * 100
                ? gap with
                {
                    IsPlainLopsided = true,
                }
                : gap;
        perDraw = arrivals.MeanBatch() / law.Distribution.Mean;
        perTime = perDraw / StateLayout.TimeOfGap(arrivals);
    }

    public void Begin() => (pending, due) = (0, 0);

    /// <summary>Those who are there at time 0 end no gap.</summary>
    public void Apply(in Change change)
    {
        var state = path.State;
        if (change.Kind == ChangeKinds.BatchDrawn)
        {
            var (excess, square) = Disclose(batch, change.Amount, 1);
            path.AddDirect(cell, Direct.Joins, excess);
            path.AddDirect(cell, Direct.JoinsToWait, square);
            due += change.Amount;
        }
        else if (change.Kind == ChangeKinds.GapDrawn)
        {
            path.AddDirect(cell, Direct.Joins, -perDraw * Disclose(gap, change.Amount, -perDraw).Excess);
            int begins = change.Time + change.Amount > 0 ? 1 : 0;
            state.Drain(terms, -begins * perTime);
            pending += begins;
        }
        else if (change.Kind == ChangeKinds.Arrived)
        {
            var (ends, comes) = (pending > 0 && change.Time > 0 ? 1 : 0, Math.Min(due, 1));
            state.Drain(terms, ends * perTime);
            state.Move(terms, -comes);
            (pending, due) = (pending - ends, due - comes);
        }
    }

    private (double Excess, double Square) Disclose(in LawSurprises law, double draw, double scale)
    {
        path.State.Move(terms, scale * law.Mean);
        var surprises = path.AddDraw(law, draw, terms, scale);
        path.State.Move(terms, scale * (draw - law.Mean));
        return surprises;
    }
}
