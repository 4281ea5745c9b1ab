using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.Clocks;

/// <summary>
/// In a Markovian model each kind of event has a known rate in each state. From one change to the next, the surprise is
/// whether the event happened, less the rate times the time. Weighted by counts alone, these can explain nearly all the
/// noise.
/// </summary>
internal sealed class ClockSurprises(
    QueueModel model,
    StateReplay state,
    StateWeights weights,
    ClockSurprises.Clock[] clocks
) : Observer(weights.CountFor(clocks.Length) * clocks.Length + weights.Ends(model).Count)
{
    private const int MostClocks = 12;
    private const ChangeKinds Events = ChangeKinds.FromOutside | ChangeKinds.Completed | ChangeKinds.Abandoned;

    private const Features ValidFor =
        Features.FiniteHorizon
        | Features.VaryingRate
        | Features.RateFactor
        | Features.Initial
        | Features.StationaryStart
        | FeatureSets.AnyStations
        | Features.BlindOrder
        | Features.Priorities
        | Features.Preemption
        | Features.Sharing
        | Features.Dispatch
        | Features.OtherMethods;

    private readonly SurpriseTable table = weights.CreateTable(clocks.Length, weights.CountFor(clocks.Length));
    private readonly double close = model.Horizon.Close;
    private readonly double lastArrival = (model.Horizon as FirstCustomers)?.Count ?? double.PositiveInfinity;
    private readonly double[] expectedSoFar = new double[clocks.Length];
    private readonly List<Func<double[], double>> ends = weights.Ends(model);
    private readonly double[] inputs = new double[weights.Inputs];
    private double[] atLastCut = [];

    public override bool ReadsVisits => false;

    public override bool ReadsChanges => true;

    internal override double Cost => 1.5;

    /// <summary>
    /// The model's clocks, or null unless all its arrivals and services are memoryless and no rule looks at a service
    /// time.
    /// </summary>
    public static Clock[]? For(QueueModel model, StateReplay state)
    {
        var features = ModelFeatures.Of(model);
        if (
            !features.IsWithin(ValidFor)
            || model.Horizon is UntilAllLeave
            || (model.Classes.Count > 1 && state.ClassesApart == 1)
            || model.Stations.Any(station =>
                station.Dispatch == "leastWork"
                || !station.ByClass.All(treatment => Markov.IsExponential(treatment.Service))
            )
        )
        {
            return null;
        }

        // Otherwise some who are not being served have started once, and will not abandon.
        bool allWaitingMayLeave =
            !features.HasAny(Features.Preemption | Features.Blocking)
            && !model.Stations.Any(station => station.Servers.Interrupts);
        List<Clock> clocks = [];
        foreach (var (index, customers) in model.Classes.Index())
        {
            if (customers.Arrivals is PoissonArrivals poisson)
            {
                clocks.Add(
                    new(
                        ChangeKinds.FromOutside,
                        state.CellOf(customers.Entry, index),
                        poisson.Rate.LongRunRate,
                        index,
                        poisson.Rate.SettlesAt > 0 ? poisson.Rate : null
                    )
                    {
                        IsRare = LawSurprises.IsRare(model, index),
                    }
                );
            }

            foreach (int station in Traffic.Of(model).Routes[index].Stations)
            {
                var (treatment, cell) = (model.Stations[station].ByClass[index], state.CellOf(station, index));
                var routes = treatment
                    .Next.Append(new(-1, 1 - treatment.Next.Sum(route => route.Probability)))
                    .GroupBy(route => route.Station, route => route.Probability);
                clocks.AddRange(
                    routes
                        .Where(to => to.Sum() > 1e-9)
                        .Select(to => new Clock(
                            ChangeKinds.Completed,
                            cell,
                            to.Sum() / treatment.Service.Distribution.Mean,
                            to.Key
                        )
                        {
                            IsRare = to.Sum() < LawSurprises.RareShare,
                        })
                );
                if (allWaitingMayLeave && treatment.Patience is { } patience && Markov.IsExponential(patience))
                {
                    clocks.Add(new(ChangeKinds.Abandoned, cell, 1 / patience.Distribution.Mean));
                }
            }
        }

        return clocks.Count is > 0 and <= MostClocks ? [.. clocks] : null;
    }

    public override void Begin(PathGroup paths)
    {
        state.Begin();
        Array.Clear(expectedSoFar);
        for (int index = 0; index < clocks.Length; index++)
        {
            table.Lopsided[index] = clocks[index].IsRare;
        }
    }

    public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
    {
        foreach (ref readonly var change in changes)
        {
            if ((change.Kind & Events) != 0 || change.Time > state.Now)
            {
                Record(change, paths);
            }

            state.Apply(change);
        }
    }

    public override void Finish(PathGroup paths)
    {
        Record(new(Math.Max(paths[0].To, state.Now), 0, ChangeKinds.None, 0, 0), paths);
        table.Flush(Sums);
        Array.Resize(ref atLastCut, ends.Count);
        for (int input = 0; input < inputs.Length; input++)
        {
            inputs[input] = Math.Min(weights.Input(input), weights.Cap);
        }

        for (int index = 0; index < ends.Count; index++)
        {
            double now = ends[index](inputs);
            Add(Columns - ends.Count + index, 0, now - atLastCut[index]);
            atLastCut[index] = now;
        }
    }

    private void Record(in Change change, PathGroup paths)
    {
        int row = weights.AddRow(table),
            changed = state.CellOf(change.Station, change.Class);
        double elapsed = change.Time - state.Now;
        for (int index = 0; index < clocks.Length; index++)
        {
            ref readonly var clock = ref clocks[index];
            ref readonly var cell = ref state.Cells[clock.Cell];
            bool rang = ((change.Kind & clock.Event) != 0) & (changed == clock.Cell);
            double expected;
            if (clock.Event == ChangeKinds.FromOutside)
            {
                // The initial customers are not the process's, nor are any after the close.
                double until = double.MinNative(change.Time, close),
                    total = clock.Varying?.Integral(until) ?? clock.Rate * until;
                expected =
                    state.Arrived - paths.Inherited < lastArrival
                        ? (total - expectedSoFar[index]) * paths[0].RateFactors[clock.Detail]
                        : 0;
                (expectedSoFar[index], rang) = (total, rang & (change.Time > 0) & (change.Time < close));
            }
            else if (clock.Event == ChangeKinds.Completed)
            {
                (expected, rang) = (clock.Rate * cell.Serving * elapsed, rang & (change.Amount == clock.Detail));
            }
            else
            {
                expected = clock.Rate * (cell.Inside - cell.Serving) * elapsed;
            }

            table.Surprise(index, row) = (rang ? 1 : 0) - expected;
        }

        state.Now = change.Time;
        if (table.Rows == SurpriseTable.Capacity)
        {
            table.Flush(Sums);
        }
    }

    /// <param name="Event">An arrival, a completion or an abandonment.</param>
    /// <param name="Cell">Where.</param>
    /// <param name="Rate">For arrivals, their rate; else the rate for each customer in service, or waiting.</param>
    /// <param name="Detail">For arrivals, the class; for completions, the next station.</param>
    /// <param name="Varying">The rate of arrivals, if it is not constant.</param>
    internal readonly record struct Clock(
        ChangeKinds Event,
        int Cell,
        double Rate,
        int Detail = 0,
        RateFunction? Varying = null
    )
    {
        public bool IsRare { get; init; }
    }
}
