using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Fitting;

/// <summary>An hour of the clock or a day of the log, with a row for each measure.</summary>
internal sealed record CheckedStretch(int Number, int Customers, IReadOnlyList<CheckedMeasure> Rows);

/// <summary>A fitted scenario beside what happened.</summary>
/// <param name="Rows">The whole log.</param>
/// <param name="Hours">Each hour of the clock, over all days.</param>
/// <param name="Days">Each day; empty if the log has one.</param>
internal sealed record PastCheck(
    IReadOnlyList<CheckedMeasure> Rows,
    IReadOnlyList<CheckedStretch> Hours,
    IReadOnlyList<CheckedStretch> Days
)
{
    private const double CustomersRun = 1e6;
    private const double CustomersTraced = 4e5;
    private const int FewestReplications = 8;
    private const int MostReplications = 4000;

    // Up to 24 hours are looked at, so each must be out by four standard deviations where the whole log needs three.
    private const double ManyHours = 4.0 / 3;

    public bool Agrees => Rows.All(row => row.Agrees);

    /// <summary>
    /// The hours in which some measure is out by twice its tolerance, and by more than chance gives so few customers.
    /// </summary>
    public IEnumerable<CheckedStretch> MissedHours =>
        Hours.Where(hour =>
            hour.Rows.Zip(Rows)
                .Any(pair =>
                {
                    var (own, all) = pair;

                    // Where waits are longer than usual, they also scatter more.
                    double scale =
                        Math.Sqrt((double)Hours.Sum(each => each.Customers) / hour.Customers)
                        * (all.Measure.Kind.MoreIsBetter() ? 1 : Math.Max(1, own.Estimate / all.Estimate));
                    return own.Miss > 2 * own.Tolerance
                        && !(own with { Scatter = ManyHours * all.Scatter * scale }).Agrees;
                })
        );

    public static PastCheck Of(Simulator simulator, FitEvidence fit, Scenario fitted, RunOptions options)
    {
        var log = fit.Log;
        var model = fitted.Policies[0].Model;
        if (model.Horizon is SteadyState)
        {
            // It is run for as long as the log, from empty as the log is.
            double length = (log.Times[^1] - log.Times[0]) * Math.Min(1, CustomersTraced / log.Times.Length);
            double period = fit.Poisson!.Pattern.Period ?? length;
            model = model with
            {
                Horizon = new UntilClose(
                    Math.Ceiling(length / period - 0.1) is > 0 and var count ? count * period : period
                ),
            };
        }

        Scenario For(QueueModel each, double customers) =>
            fitted with
            {
                Policies = [new("check", each)],
                Estimator = "raw",
                Run = new()
                {
                    Seed = fit.Options.Seed,
                    Replications = (long)
                        Math.Clamp(
                            customers / Traffic.Of(each).ExpectedCustomers,
                            FewestReplications,
                            MostReplications
                        ),
                },
            };
        IReadOnlyList<Estimate> Run(QueueModel each)
        {
            var results = simulator.Run(For(each, CustomersRun), options).Results;
            options.Cancellation.ThrowIfCancellationRequested();
            return results;
        }

        // The model was fitted to this log's own volume, so the variation between days explains no difference from it.
        var usual = model with
        {
            Classes =
            [
                .. model.Classes.Select(each =>
                    each.Arrivals is PoissonArrivals poisson
                        ? each with
                        {
                            Arrivals = poisson with { RateFactor = null },
                        }
                        : each
                ),
            ],
        };
        var estimates = Run(model);
        var scatters = fit.Poisson?.DaySd > 0 && fit.Chosen.Kind == ArrivalKind.Poisson ? Run(usual) : estimates;
        Visit[] seen = Visit.Of(log, fit.Classes);
        CheckedMeasure[] rows =
        [
            .. fitted.Measures.Select(
                (measure, i) =>
                    new CheckedMeasure(
                        measure,
                        Visit.Value(measure, seen),
                        estimates[i].Value,
                        scatters[i].StandardError * Math.Sqrt((double)scatters[i].Customers / seen.Length)
                    )
                    {
                        Interval = (estimates[i].Lower, estimates[i].Upper),
                    }
            ),
        ];
        var simulated = Trace(simulator, fit, For(model, CustomersTraced), options.Cancellation);
        int round = fit.Chosen.Kind == ArrivalKind.Trace ? int.MaxValue : (fit.Poisson!.Pattern.IsWeekly ? 7 : 1);
        var days = Stretches(fitted.Measures, seen, simulated, fit.DayOf, round);
        return new(
            rows,
            Stretches(fitted.Measures, seen, simulated, log.HourOf, int.MaxValue),
            days.Count > 1 ? days : []
        );
    }

    // A path is held in memory, so of a very long one only the beginning is traced.
    private static List<Visit> Trace(
        Simulator simulator,
        FitEvidence fit,
        Scenario scenario,
        CancellationToken cancellation
    )
    {
        var model = scenario.Policies[0].Model;
        var traffic = Traffic.Of(model);
        if (traffic.ExpectedCustomers > CustomersRun)
        {
            double end = fit.Log.Times[(int)Math.Min(CustomersRun, fit.Log.Times.Length - 1)] - fit.Origin;
            scenario = scenario with { Policies = [new("check", model with { Horizon = new UntilClose(end) })] };
        }

        List<Visit> visits = [];
        for (
            int replication = 0;
            replication < scenario.Run.Replications && visits.Count < CustomersTraced;
            replication++
        )
        {
            cancellation.ThrowIfCancellationRequested();
            visits.AddRange(Visit.Of(simulator, scenario, replication, fit.Origin));
        }

        return visits;
    }

    /// <summary>A model of the usual day or week stands for every so many of the log's.</summary>
    private static List<CheckedStretch> Stretches(
        IReadOnlyList<Measure> measures,
        Visit[] seen,
        List<Visit> simulated,
        Func<double, int> number,
        int round
    )
    {
        var model = simulated
            .GroupBy(visit => number(visit.Time) % round)
            .ToDictionary(each => each.Key, each => measures.Select(measure => Visit.Value(measure, each)).ToArray());
        return
        [
            .. seen.GroupBy(visit => number(visit.Time))
                .OrderBy(each => each.Key)
                .Select(each => new CheckedStretch(
                    each.Key,
                    each.Count(),
                    [
                        .. measures.Select(
                            (measure, i) =>
                                new CheckedMeasure(
                                    measure,
                                    Visit.Value(measure, each),
                                    model.GetValueOrDefault(each.Key % round)?[i] ?? double.NaN,
                                    double.NaN
                                )
                        ),
                    ]
                )),
        ];
    }
}
