using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Theory.Solutions;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Theory;

/// <summary>
/// Exact values, to show beside the estimates. Each station is solved on its own; Little's law gives the rest.
/// </summary>
internal static class Formulas
{
    private static readonly ConditionalWeakTable<QueueModel, Solution[]?> Solved = [];

    /// <summary>
    /// The measure's exact value for a model that has passed the checks, or null if no formula is known.
    /// </summary>
    public static double? Exact(QueueModel model, Measure measure)
    {
        double? value = model.Horizon switch
        {
            SteadyState => InSteadyState(model, measure) ?? FlowFormulas.Exact(model, measure),
            UntilClose when model.StartsStationary => FromStationaryStart(model, measure),
            UntilClose close when measure is { Kind: MeasureKind.Arrivals, Station: null } => ExpectedArrivals(
                model,
                measure,
                close.Time
            ),
            _ => null,
        };
        return double.IsFinite(value ?? double.NaN) ? value : null;
    }

    private static Solution[]? Solve(QueueModel model) =>
        ProductForm.Solve(model)
        ?? (
            (BirthDeathQueue.Solve(model) ?? ExponentialServerQueue.Solve(model) ?? PoissonInputQueue.Solve(model))
                is { } station
                ? [station]
                : FlowBalance.Solve(model)
        );

    private static double? InSteadyState(QueueModel model, Measure measure)
    {
        var scope = Scope.Of(model, measure);
        if (scope.Count == 0 || Solved.GetValue(model, Solve) is not { } solutions)
        {
            return null;
        }

        var traffic = Traffic.Of(model);
        bool isPerVisit = measure.Station is not null || !ModelFeatures.Of(model).HasAny(Features.Network);
        double? fromOutside = scope.DistinctBy(visit => visit.Class).Sum(visit => traffic.ClassRate(visit.Class));
        double? entering = isPerVisit ? Sum((solution, cls, _) => solution.EnteringRate(cls)) : fromOutside;
        double? Waiting() => Sum((solution, cls, _) => solution.EnteringRate(cls) * solution.MeanWait(cls));
        double? Serving() =>
            Sum((solution, cls, station) => solution.ServedRate(cls) * station.ByClass[cls].Service.Distribution.Mean);
        bool neverPauses = scope.TrueForAll(visit => model.Stations[visit.Station].NeverPauses());
        var only = isPerVisit ? solutions[scope[0].Station] : null;
        return measure.Kind switch
        {
            MeanWait => Waiting() / entering,
            MeanSojourn => (Waiting() + Serving()) / entering,
            MeanQueueLength => Waiting(),
            MeanInSystem => Waiting() + Serving(),
            Throughput => isPerVisit ? Sum((solution, cls, _) => solution.ServedRate(cls)) : fromOutside,
            Utilization => Sum((solution, cls, station) => solution.ServedRate(cls) * station.MeanWork(cls))
                / FixedServers(model, measure),
            LossProbability => only?.Loss ?? 0,
            AbandonProbability => only?.Abandonment ?? 0,
            MeanServedWait when neverPauses => only is { Abandonment: > 0 }
                ? only.MeanServedWait
                : Waiting() / entering,
            WaitExceeds => only?.WaitExceeds(measure.Argument),
            SojournExceeds => only?.SojournTail?.Invoke(measure.Argument),
            WaitQuantile => only?.WaitQuantile(measure.Argument),
            SojournQuantile => only?.SojournQuantile(measure.Argument),
            ServiceLevel when neverPauses => only?.ServiceLevel(measure.Argument),
            ServedWithin when neverPauses => only?.ServiceLevel(measure.Argument) / only?.Served,
            _ => null,
        };

        double? Sum(Func<Solution, int, Station, double?> part)
        {
            double? sum = 0;
            foreach (var (cls, station) in scope)
            {
                sum += part(solutions[station], cls, model.Stations[station]);
            }

            return sum;
        }
    }

    private static double? FixedServers(QueueModel model, Measure measure)
    {
        var servers = model
            .Stations.Where(station => (measure.Station ?? station.Name) == station.Name)
            .Select(station => station.Servers)
            .ToList();
        return servers.TrueForAll(each => each is { IsFixed: true, IsInfinite: false })
            ? servers.Sum(each => (double)each.Counts[0])
            : null;
    }

    private static double? FromStationaryStart(QueueModel model, Measure measure) =>
        measure.Kind switch
        {
            MeanInSystem or MeanQueueLength or Utilization or InSystemAtClose => InSteadyState(
                model with
                {
                    Horizon = new SteadyState(),
                    StartsStationary = false,
                },
                measure.Kind == InSystemAtClose ? measure with { Kind = MeanInSystem } : measure
            ),
            _ => null,
        };

    private static double? ExpectedArrivals(QueueModel model, Measure measure, double close) =>
        model
            .Classes.Index()
            .Where(pair => (measure.Class ?? pair.Item.Name) == pair.Item.Name)
            .Aggregate((double?)0, (sum, pair) => sum
                + (pair.Index == 0 ? model.Initial : 0)
                + pair.Item.Arrivals switch
                {
                    null
                    or PoissonArrivals
                    {
                        Batch: null or { IsIndependent: true },
                        RateFactor: null or { Sequence: null }
                    } => pair.Item.Arrivals.ExpectedBefore(close),
                    _ => null,
                });
}
