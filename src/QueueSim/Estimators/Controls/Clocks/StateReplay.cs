using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.Clocks;

/// <summary>
/// Follows a path's changes to know its counts, cell by cell. A cell is a class at a station if there are few of those,
/// and else a station.
/// </summary>
internal sealed class StateReplay
{
    private const int MostCellsByClass = 4;

    private readonly QueueModel model;
    private readonly int[] onDuty;
    private readonly double perTime,
        perArrival;

    public StateReplay(QueueModel model)
    {
        this.model = model;
        ClassesApart = model.Stations.Count * model.Classes.Count <= MostCellsByClass ? model.Classes.Count : 1;
        Cells = new Cell[model.Stations.Count * ClassesApart];
        onDuty = new int[model.Stations.Count];
        (perTime, perArrival) = model.Horizon is UntilClose close
            ? (1 / close.Time, 0.0)
            : (0, 1 / Math.Max(Traffic.Of(model).ExpectedCustomers, 1));
    }

    /// <summary>How many cells each station has.</summary>
    public int ClassesApart { get; }

    public Cell[] Cells { get; }

    public double Now { get; set; }

    public long Arrived { get; private set; }

    /// <summary>The share of a finite horizon that is still to come.</summary>
    public double Remaining => double.MaxNative(1 - Now * perTime - Arrived * perArrival, 0);

    public int CellOf(int station, int customerClass) =>
        ClassesApart == 1 ? station : station * ClassesApart + customerClass;

    public void Begin()
    {
        Array.Clear(Cells);
        (Now, Arrived) = (0, 0);
        for (int station = 0; station < onDuty.Length; station++)
        {
            var servers = model.Stations[station].Servers;
            onDuty[station] = servers.Counts[0];
            Cells[station * ClassesApart].Excess = servers.IsInfinite ? 0 : -servers.Counts[0];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Apply(in Change change)
    {
        ref var cell = ref Cells[CellOf(change.Station, change.Class)];
        ref var first = ref Cells[change.Station * ClassesApart];
        int inside = change.Step(ChangeKinds.Joined, ChangeKinds.Left);
        cell.Inside += inside;
        first.Excess += inside;
        cell.Serving += change.ServingStep;
        Arrived += change.Step(ChangeKinds.FromOutside, ChangeKinds.None);
        if (change.Kind == ChangeKinds.Shift)
        {
            (first.Excess, onDuty[change.Station]) = (
                first.Excess + onDuty[change.Station] - change.Amount,
                (int)change.Amount
            );
        }
    }

    internal struct Cell
    {
        public double Inside,
            Serving;

        /// <summary>In a station's first cell: all its customers less its servers on duty.</summary>
        public double Excess;
    }
}
