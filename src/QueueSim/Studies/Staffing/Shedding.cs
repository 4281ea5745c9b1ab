using System.Globalization;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Warns of a plan that meets its targets with the help of those who are lost or abandon. They shorten the line for the
/// rest, and most measures either leave them out or count their short stay as a good one.
/// </summary>
internal static class Shedding
{
    // A smaller share is taken as harmless, unless a target itself allows fewer than that to fare badly.
    private const double UsualTolerance = 0.01;

    // Enough to give a share of 1% to about a tenth of itself, although those who are shed come in runs.
    private const long Customers = 200_000;

    private static readonly Way[] Ways =
    [
        new(LossProbability, Lost, "are lost"),
        new(AbandonProbability, Abandoned, "abandon"),
    ];

    /// <summary>The plan with its warnings. It takes a short run, if anyone can be shed unseen.</summary>
    public static StaffingPlan Check(Trials trials, StaffingPlan plan, double? interval)
    {
        var model = trials.With(plan);
        (Way Way, Measure Share)[] unbounded =
        [
            .. from cls in trials.Targets.Select(target => target.Measure.Class).Distinct()
            from way in Ways
            let share = new Measure(way.Share) { Class = cls }
            where
                !trials.Targets.Any(target => way.IsBoundedBy(target.Measure, cls, plan.Station))
                && Certainty.Of(model, share) != 0
            select (way, share),
        ];
        if (
            unbounded.Length == 0
            || Trials.ProvesNothing(plan.Result)
            || trials.Glance(model, unbounded.Select(each => each.Share), Customers, interval) is not { } result
        )
        {
            return plan;
        }

        double tolerance = trials.Targets.Min(Tolerance);
        var warnings = unbounded.Select(each => Warn(each.Way, each.Share, result, tolerance)).OfType<Warning>();
        return plan with { Result = plan.Result with { Warnings = [.. warnings, .. plan.Result.Warnings] } };
    }

    private static double Tolerance(Target target) =>
        target.AsShare() is { Allowance: > 0 and < UsualTolerance } share && share.Measure.Kind.TakesThreshold()
            ? share.Allowance
            : UsualTolerance;

    private static Warning? Warn(Way way, Measure share, RunResult result, double tolerance)
    {
        double overall = result.Results.First(row => row.Measure == share.Name).Value;

        // Among many intervals, some estimate is high by chance alone.
        double? worst = result
            .Windows.Where(row => row.Measure == share.Name && row.Lower > tolerance)
            .Max(row => (double?)row.Value);
        if (!(overall > tolerance) && worst is null)
        {
            return null;
        }

        string who = share.Class is null ? "all arrivals" : $"the class \"{share.Class}\"";
        string peak = worst > overall ? $", and {Percent(worst.Value)} in the worst interval" : "";
        return new(
            "shedding",
            $"This plan sheds customers: about {Percent(overall)} of {who} {way.Verb}{peak}. No target counts that "
                + $"against it. To limit it, add one such as --target \"{share.Name}<={Percent(tolerance)}\"."
        );
    }

    // To two digits, as a decimal so that it has no exponent.
    private static string Percent(double share) =>
        decimal.Parse(
                FormattableString.Invariant($"{100 * share:G2}"),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            )
            .ToString(CultureInfo.InvariantCulture) + "%";

    /// <summary>A way to leave unserved, with the measures of its share and of its number.</summary>
    private sealed record Way(MeasureKind Share, MeasureKind Count, string Verb)
    {
        /// <summary>Whether a target on this measure gets worse when the station sheds one of the class.</summary>
        public bool IsBoundedBy(Measure measure, string? cls, string station) =>
            (measure.Kind == Share || measure.Kind == Count || measure.Kind is ServiceLevel or Throughput)
            && (measure.Class is null || measure.Class == cls)
            && (measure.Station is null || measure.Station == station);
    }
}
