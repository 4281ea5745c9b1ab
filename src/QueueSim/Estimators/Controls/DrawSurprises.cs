using QueueSim.Model;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// The surprise of each service time as its customer joins a station, and of each gap and batch as it is drawn.
/// </summary>
internal sealed class DrawSurprises : CalendarRecorder
{
    // With more classes than this, their gaps share one table.
    private const int MostGapTables = 4;

    private readonly SurpriseTable[] tables;
    private readonly LawSurprises[][] services;
    private readonly LawSurprises[] gaps,
        batches;
    private readonly int gapTables;

    public DrawSurprises(QueueModel model, StateReplay state, StateWeights weights)
        : base(
            model,
            state,
            weights,
            TablesOf(model, state) * weights.CountFor(TablesOf(model, state) * LawSurprises.Count) * LawSurprises.Count
        )
    {
        tables = new SurpriseTable[TablesOf(model, state)];
        for (int index = 0; index < tables.Length; index++)
        {
            int station =
                index < state.Cells.Length
                    ? index / state.ClassesApart
                    : model.Classes[Math.Min(index - state.Cells.Length, model.Classes.Count - 1)].Entry;
            tables[index] = weights.CreateTable(
                LawSurprises.Count,
                weights.CountFor(tables.Length * LawSurprises.Count),
                station
            );
        }

        services =
        [
            .. model.Stations.Select(station =>
                station.ByClass.Select(treatment => LawSurprises.Of(treatment.Service)).ToArray()
            ),
        ];
        gaps =
        [
            .. model.Classes.Select(c =>
                LawSurprises.OfPause((c.Arrivals as PopulationArrivals)?.Think ?? Epochs.GapLaw(c.Arrivals))
            ),
        ];
        batches = [.. model.Classes.Select(c => LawSurprises.Of(c.Arrivals?.Batch))];
        gapTables = GapTablesOf(model);
        var laws = services.SelectMany(own => own).Concat(gaps).Concat(batches).ToList();
        foreach (var table in tables)
        {
            table.Lopsided[0] = laws.Exists(law => law.IsPlainLopsided);
            table.Lopsided[1] = table.Lopsided[2] = laws.Exists(law => law.IsSquareLopsided);
        }
    }

    public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
    {
        foreach (ref readonly var change in changes)
        {
            State.AdvanceTo(change.Time);
            if ((change.Kind & ChangeKinds.Joined) != 0)
            {
                Record(
                    State.CellOf(change.Station, change.Class),
                    services[change.Station][change.Class],
                    change.Amount
                );
            }
            else if (change.Kind == ChangeKinds.GapDrawn)
            {
                Record(State.Cells.Length + (gapTables > 1 ? change.Class : 0), gaps[change.Class], change.Amount);
            }
            else if (change.Kind == ChangeKinds.BatchDrawn)
            {
                Record(tables.Length - 1, batches[change.Class], change.Amount);
            }

            State.Apply(change);
        }
    }

    protected override void FlushAt(double time, PathGroup paths)
    {
        State.AdvanceTo(time);
        for (int index = 0; index < tables.Length; index++)
        {
            Flush(index);
        }
    }

    private static int GapTablesOf(QueueModel model) => model.Classes.Count <= MostGapTables ? model.Classes.Count : 1;

    private static int TablesOf(QueueModel model, StateReplay state) =>
        state.Cells.Length
        + GapTablesOf(model)
        + (model.Classes.Any(customers => customers.Arrivals?.Batch is not null) ? 1 : 0);

    private void Record(int index, in LawSurprises law, double draw)
    {
        if (law.IsAny)
        {
            var table = tables[index];
            law.Write(draw, table, Weights.AddRow(table));
            if (table.Rows == SurpriseTable.Capacity)
            {
                Flush(index);
            }
        }
    }

    private void Flush(int index) => tables[index].Flush(Sums.AsSpan(index * tables[index].Columns * Lanes));
}
