using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.Clocks;

/// <summary>
/// The functions of a calendar's state by which surprises are weighted. Each cell gives one input, a count of
/// customers.
/// </summary>
internal sealed class StateWeights
{
    // Fitting costs the square of the number of controls, and past about this many it costs more than it gains.
    private const int MostControls = 170;

    private readonly StateReplay state;
    private readonly Weight[] all;

    public StateWeights(QueueModel model, StateReplay state)
    {
        this.state = state;
        List<Weight> weights = [Weight.One];
        double largest = 1;
        for (int cell = 0; cell < state.Cells.Length; cell++)
        {
            var (index, customerClass) = Math.DivRem(cell, state.ClassesApart);
            var station = model.Stations[index];
            double servers = station.Servers.IsInfinite ? 0 : station.Servers.Most;
            largest = Math.Max(largest, servers);
            weights.Add(new(cell, Shape.Linear));
            if (customerClass == 0 && servers > 0 && model.Stations.Count <= 4)
            {
                weights.AddRange(Bends(station, cell, servers, isAlone: model.Stations.Count == 1));
            }
        }

        Cap = LawSurprises.CapFor(model, largest + 1);
        Steady = [.. weights.Distinct()];
        all = Weight.Faded([.. Steady], Traffic.Of(model).ExpectedCustomers);
    }

    /// <summary>The weights that do not fade.</summary>
    public Weight[] Steady { get; }

    public double Cap { get; }

    public int Inputs => state.Cells.Length;

    /// <summary>
    /// A station's first cell counts all its customers beyond its servers, and the others their own.
    /// </summary>
    public double Input(int cell) =>
        cell % state.ClassesApart == 0 ? state.Cells[cell].Excess : state.Cells[cell].Inside;

    /// <summary>How many weights each surprise may have, if there are so many surprises in all.</summary>
    public int CountFor(int surprises) => Math.Min(all.Length, Math.Max(MostControls / surprises, 4));

    /// <summary>
    /// A table with the weights that are likely to matter most: those that do not fade.
    /// </summary>
    public SurpriseTable CreateTable(int surprises, int weights)
    {
        int Rank(Weight weight) =>
            weight.Shape == Shape.One
                ? (weight.Fade == Fade.Late ? 3 : 0)
                : (weight.Fade == Fade.None ? 0 : 4) + (weight.Shape == Shape.Linear ? 0 : 1);
        return new(Inputs, [.. all.OrderBy(Rank).Take(weights)], surprises, Cap);
    }

    /// <summary>
    /// In the steady state, the functions of the inputs whose changes over a stretch are controls too.
    /// </summary>
    public List<Func<double[], double>> Ends(QueueModel model)
    {
        List<Func<double[], double>> ends = [];
        var linear = Array.FindAll(Steady, weight => weight.Shape == Shape.Linear);
        foreach (var weight in model.Horizon is SteadyState ? Steady.Where(weight => weight.Shape != Shape.One) : [])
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
            inputs[cell][row] = isFirst ? cells[cell].Excess : cells[cell].Inside;
        }

        table.Remaining[row] = state.Remaining;
        return row;
    }

    /// <summary>
    /// A queue's worth bends where the servers fill up, on the scale of the square root of their number, and again
    /// where the room does.
    /// </summary>
    private static IEnumerable<Weight> Bends(Station station, int count, double servers, bool isAlone)
    {
        double spread = Math.Ceiling(Math.Sqrt(servers));
        double[] knots = isAlone ? [-2, -1, 0, 1, 2, 5] : [0];
        foreach (double knot in knots.Select(knot => Math.Max(knot * spread, 1 - servers)))
        {
            yield return new(count, Shape.Hinge, knot);
        }

        yield return new(count, Shape.Step, -0.5);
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
