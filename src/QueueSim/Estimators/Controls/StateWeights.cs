using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// The functions of a calendar's state by which surprises are weighted. Each cell gives two inputs: a count of
/// customers, and its work.
/// </summary>
internal sealed class StateWeights
{
    // Fitting costs the square of the number of controls, and past about this many it costs more than it gains.
    private const int MostControls = 170;

    private readonly StateReplay state;
    private readonly Weight[] all;
    private readonly double[] perService;

    /// <param name="model">The model.</param>
    /// <param name="state">Its replay.</param>
    /// <param name="knowsWork">False where service times must stay unknown until they end.</param>
    public StateWeights(QueueModel model, StateReplay state, bool knowsWork)
    {
        this.state = state;
        perService = new double[state.Cells.Length];
        List<Weight> weights = [Weight.One];
        double largest = 1;
        for (int cell = 0; cell < state.Cells.Length; cell++)
        {
            var (index, customerClass) = Math.DivRem(cell, state.ClassesApart);
            var station = model.Stations[index];
            double servers = station.Servers.IsInfinite ? 0 : station.Servers.Most,
                typical = station.ByClass[customerClass].Service.Distribution.Mean;
            (perService[cell], largest) = (
                typical > 0 && double.IsFinite(typical) ? 1 / typical : 1,
                Math.Max(largest, servers)
            );
            weights.Add(new(2 * cell, Shape.Linear));
            if (knowsWork)
            {
                weights.Add(new(2 * cell + 1, Shape.Linear));
            }

            if (customerClass == 0 && servers > 0 && model.Stations.Count <= 4)
            {
                weights.AddRange(Bends(station, 2 * cell, servers, isAlone: model.Stations.Count == 1, knowsWork));
            }
        }

        Cap = LawSurprises.CapFor(model, largest + 1);
        Steady = [.. weights.Distinct()];
        all = Weight.Faded([.. Steady], Traffic.Of(model).ExpectedCustomers);
    }

    /// <summary>The weights that do not fade.</summary>
    public Weight[] Steady { get; }

    public double Cap { get; }

    public int Inputs => 2 * state.Cells.Length;

    /// <summary>
    /// A station's first cell counts all its customers beyond its servers, and the others their own. Work is in mean
    /// services.
    /// </summary>
    public double Input(int input)
    {
        ref var cell = ref state.Cells[input / 2];
        return input % 2 == 1 ? cell.Work * perService[input / 2]
            : input / 2 % state.ClassesApart == 0 ? cell.Excess
            : cell.Inside;
    }

    /// <summary>How many weights each surprise may have, if there are so many surprises in all.</summary>
    public int CountFor(int surprises) => Math.Min(all.Length, Math.Max(MostControls / surprises, 4));

    /// <summary>
    /// A table with the weights that are likely to matter most: those that do not fade, and of those a given station's
    /// first.
    /// </summary>
    public SurpriseTable CreateTable(int surprises, int weights, int? station = null)
    {
        int Rank(Weight weight) =>
            weight.Shape == Shape.One
                ? (weight.Fade == Fade.Late ? 3 : 0)
                : (weight.Fade == Fade.None ? 0 : 4)
                    + (weight.Input / 2 / state.ClassesApart == (station ?? -1) || station is null ? 0 : 2)
                    + (weight.Shape == Shape.Linear ? 0 : 1);
        return new(Inputs, [.. all.OrderBy(Rank).Take(weights)], surprises, Cap);
    }

    /// <summary>Starts a row with the present state, and gives its index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int AddRow(SurpriseTable table)
    {
        int row = table.Rows++;
        var (cells, inputs) = (state.Cells, table.Inputs);
        for (int cell = 0, nextFirst = 0; cell < cells.Length; cell++)
        {
            bool isFirst = cell == nextFirst;
            nextFirst += isFirst ? state.ClassesApart : 0;
            inputs[2 * cell][row] = isFirst ? cells[cell].Excess : cells[cell].Inside;
            inputs[2 * cell + 1][row] = cells[cell].Work * perService[cell];
        }

        table.Remaining[row] = state.Remaining;
        return row;
    }

    /// <summary>
    /// A queue's worth bends where the servers fill up, on the scale of the square root of their number, and again
    /// where the room does.
    /// </summary>
    private static IEnumerable<Weight> Bends(Station station, int count, double servers, bool isAlone, bool knowsWork)
    {
        double spread = Math.Ceiling(Math.Sqrt(servers));
        double[] knots =
            !isAlone ? [0]
            : knowsWork ? [0, 2]
            : [-2, -1, 0, 1, 2, 5];
        foreach (double knot in knots.Select(knot => Math.Max(knot * spread, 1 - servers)))
        {
            yield return new(count, Shape.Hinge, knot);
        }

        yield return new(count, Shape.Step, -0.5);
        if (knowsWork && isAlone)
        {
            yield return new(count + 1, Shape.Hinge, servers);
        }

        if ((station.Capacity - servers ?? station.WaitingRoom) is { } room)
        {
            yield return new(count, Shape.Step, room - 0.5);
            yield return new(
                count,
                Shape.Hinge,
                Math.Max(Math.Ceiling(0.7 * (room + servers)) - 1 - servers, room - 4 * spread)
            );
        }
    }
}
