using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Fitting;

/// <summary>The mean wait, and the share who wait longer than each of some times.</summary>
internal sealed record WaitTail(Estimate Mean, IReadOnlyList<(double Time, Estimate Share)> Shares);

/// <summary>The waits under the fitted model and under the replayed log, with the scenario's servers.</summary>
/// <param name="Kind">The model's kind. Where the scenario is a trace, the Poisson fit is shown in its place.</param>
/// <param name="Model">The model's waits.</param>
/// <param name="Replay">The log's, with its own service times if it has one for each arrival.</param>
internal sealed record WaitTails(ArrivalKind Kind, WaitTail Model, WaitTail Replay)
{
    private const int Points = 24;

    /// <summary>
    /// Null if no model was fitted, there are no arrivals to replay, or the log has waits of its own.
    /// </summary>
    public static WaitTails? Of(FitEvidence fit)
    {
        if (
            fit.Log is { Report: not null } or { Waits: not null }
            || (fit.IsTrace ? fit.Poisson?.Fit : fit.Chosen) is not { } model
        )
        {
            return null;
        }

        var own = fit.Log.ArePaired ? fit.ServiceLaw with { Sequence = fit.Log.Services } : fit.ServiceLaw;
        Measure[] far = [new(MeasureKind.WaitQuantile, 0.99)];
        double longest = Math.Max(
            fit.Check.Simulate(model, fit.Servers, far)[0].Value,
            fit.Check.Replay(fit.Servers, own, far)[0].Value
        );
        longest = longest > 0 ? longest : fit.ServiceLaw.Distribution.Mean;

        // Closer together near 0, where one of the two curves may have all of its fall.
        double[] times = [.. Enumerable.Range(0, Points + 1).Select(i => longest * i * i / (Points * Points))];
        Measure[] measures =
        [
            new(MeasureKind.MeanWait),
            .. times.Select(time => new Measure(MeasureKind.WaitExceeds, time)),
        ];
        WaitTail Tail(IReadOnlyList<Estimate> rows) => new(rows[0], [.. times.Zip(rows.Skip(1))]);
        return new WaitTails(
            model.Kind,
            Tail(fit.Check.Simulate(model, fit.Servers, measures)),
            Tail(fit.Check.Replay(fit.Servers, own, measures))
        );
    }
}
