using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// Poisson arrivals, one at a time. Steady classes that enter one cell share a clock, which brings their mean service.
/// Which of them it was is then a draw like any other.
/// </summary>
internal sealed class ArrivalClock
{
    private readonly StateTracker path;
    private readonly Chance chance;
    private readonly int first;
    private readonly int[] entries;
    private readonly Cell cell;
    private readonly Term[] ofFactor;
    private readonly RateFunction? varying;
    private readonly double rate,
        meanFactor;
    private readonly bool isRare;

    // The mean service of each class; NaN for those that are not this clock's.
    private readonly double[] services;
    private readonly LawSurprises mix;
    private double factor,
        integral,
        lead;

    private ArrivalClock(QueueModel model, StateLayout layout, StateTracker path, int[] classes)
    {
        PoissonArrivals ArrivalsOf(int each) => (PoissonArrivals)model.Classes[each].Arrivals!;
        (this.path, chance, first, ofFactor) = (path, new(path.State), classes[0], layout.RateFactor);
        entries = [.. Moves.In(model, first).Select(move => move.To.Station)];
        (cell, isRare) = (layout.Cells[entries[0]][first], LawSurprises.IsRare(model, first));
        var arrivals = ArrivalsOf(first);
        varying = arrivals.Rate.SettlesAt > 0 ? arrivals.Rate : null;
        rate = classes.Sum(each => ArrivalsOf(each).Rate.LongRunRate);
        meanFactor = arrivals.RateFactor is null ? 1 : Math.Max(StateLayout.Typical(arrivals.RateFactor), 1e-9);
        services = new double[model.Classes.Count];
        Array.Fill(services, double.NaN);
        Array.ForEach(classes, each =>
            services[each] = StateLayout.Typical(model.Stations[entries[0]].ByClass[each].Service)
        );
        double Mean(Func<double, double> of) =>
            classes.Length == 1
                ? of(services[first])
                : classes.Sum(each => ArrivalsOf(each).Rate.LongRunRate / rate * of(services[each]));
        double mean = Mean(service => service),
            variance = Mean(service => (service - mean) * (service - mean)),
            varies = variance > 1e-12 * mean * mean ? 1 : 0;
        mix = new(mean, 0, 0, varies, varies, 0) { Deviation = Math.Sqrt(variance) };
    }

    public static ArrivalClock[] Of(QueueModel model, StateLayout layout, StateTracker path)
    {
        object KeyOf(int each) =>
            model.Classes[each].Arrivals
                is PoissonArrivals { RateFactor: null, Rate: { SettlesAt: 0, LongRunRate: > 0 } }
            && Moves.In(model, each) is [var entry]
            && !LawSurprises.IsRare(model, each)
                ? (entry.To.Station, layout.Cells[entry.To.Station][each])
                : each;
        return
        [
            .. Enumerable
                .Range(0, model.Classes.Count)
                .Where(each => model.Classes[each].Arrivals is PoissonArrivals { Batch: null })
                .GroupBy(KeyOf)
                .Select(classes => new ArrivalClock(model, layout, path, [.. classes])),
        ];
    }

    public void Begin() => (factor, chance.Version) = (double.NaN, -1);

    public void Settle()
    {
        path.Settle(chance);
        chance.Version = -1;
    }

    /// <summary>Runs from one time to another, before any customer who comes then.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(double from, double to, PathState inputs)
    {
        if (double.IsNaN(factor))
        {
            (factor, integral) = (inputs.RateFactors[first], varying?.Integral(from) ?? rate * from);
            path.State.Move(ofFactor, factor / meanFactor - 1);
        }

        var station = path.Stations[entries[0]];
        if (entries.Length > 1 || chance.Version != station.Version)
        {
            Guess(station);
        }

        double total = varying?.Integral(to) ?? rate * to,
            expected = (total - integral) * factor;
        (integral, lead) = (total, varying is null ? to - from : 0);
        path.State.Gather(chance, -expected, -expected * lead / 2);
    }

    /// <summary>A customer of some class comes, at the time to which it has just run.</summary>
    public void Ring(int customerClass)
    {
        if (!double.IsNaN(services[customerClass]))
        {
            path.State.Gather(chance, 1, lead);
            if (mix.HasPlain > 0)
            {
                AddClass(customerClass);
            }
        }
    }

    private void Guess(StationState station)
    {
        foreach (int other in entries.AsSpan(1))
        {
            station = path.Stations[other].Inside < station.Inside ? path.Stations[other] : station;
        }

        path.Settle(chance);
        station.GuessArrival(chance, first, mix.Mean, isRare);
    }

    private void AddClass(int arrival)
    {
        // The draw is weighed at the state that the mean arrival would leave.
        path.State.Move(cell.Inside, 1);
        path.State.Move(cell.Waiting, chance.Waits);
        path.State.Move(cell.Work, mix.Mean);
        path.AddDirect(
            cell,
            Direct.Services,
            chance.Share * path.AddDraw(mix, services[arrival], cell.Work, chance.Share).Excess
        );
        path.State.Move(cell.Inside, -1);
        path.State.Move(cell.Waiting, -chance.Waits);
        path.State.Move(cell.Work, -mix.Mean);
    }
}
