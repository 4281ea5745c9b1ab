using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>Refuses targets that no count of servers can meet, so that the search never climbs after them.</summary>
internal static class Feasibility
{
    private const long MostCustomers = 20_000_000;

    /// <summary>Perfection is out of reach wherever chance can bring more customers than there are servers.</summary>
    public static void RefuseIdeals(Trials trials)
    {
        var most = trials.With(Servers.Fixed(trials.Most));
        if (trials.Objection(most, trials.Measures) is { } objection)
        {
            throw objection;
        }

        foreach (var target in trials.Targets.Where(target => target.Slack(target.Ideal) <= 0))
        {
            if (!target.Accepts(target.Ideal))
            {
                throw Refusal(target, $"the measure is never {(target.IsFloor ? "above 1" : "below 0")}");
            }

            // A quantile is 0 as soon as few enough wait at all.
            if (
                !target.Measure.Kind.IsQuantile()
                && !Certainty.NothingIsRandom(most)
                && Certainty.Of(most, target.Measure) != target.Ideal
            )
            {
                throw Refusal(target, "however many serve, chance will sometimes spoil a perfect record");
            }
        }
    }

    /// <summary>
    /// Simulates a server for everyone. With a window, every interval must then be able to meet the targets.
    /// </summary>
    public static void RefuseUnreachable(Trials trials, double? window = null)
    {
        // Utilization falls to 0 with more servers, and has no meaning with infinitely many.
        Target[] targets =
        [
            .. trials.Targets.Where(target =>
                target.Measure.Kind != MeasureKind.Utilization || trials.Workforce.Places is not null
            ),
        ];
        var model = trials.Workforce.Unlimited();
        targets =
        [
            .. targets.Where(target =>
                Certainty.Of(model, target.Measure) is not { } certain || !target.Accepts(certain)
            ),
        ];
        if (targets.Length == 0)
        {
            return;
        }

        bool IsClear(IInterimAnalysis analysis, int i)
        {
            var whole = analysis.Estimate(0, i, trials.Confidence);
            var estimates = window is null
                ? [whole]
                : analysis.Windows(0, i, trials.Confidence).Where(estimate => !double.IsNaN(estimate.Value)).ToArray();
            var verdict = estimates
                .Select(estimate => targets[i].Judge(estimate, trials.Strictness))
                .DefaultIfEmpty()
                .Max();
            return whole.Customers > MostCustomers
                || (analysis.IsTrusted(0, i) || whole.Customers > MostCustomers / 20)
                    && (verdict != Verdict.Unsure || estimates.All(estimate => trials.IsNarrow(targets[i], estimate)));
        }

        var result = trials.Run(
            [new Policy("unlimited", model)],
            targets.Select(target => target.Measure),
            analysis => targets.Index().All(each => IsClear(analysis, each.Index)),
            0.3,
            window
        );
        foreach (var target in targets)
        {
            var estimates = (window is null ? result.Results : result.Windows).Where(estimate =>
                estimate.Measure == target.Measure.Name && !double.IsNaN(estimate.Value)
            );
            var worst = estimates.MaxBy(estimate =>
                (target.Judge(estimate, trials.Strictness), -target.Slack(estimate.Value))
            );
            var verdict = worst is null ? Verdict.Met : target.Judge(worst, trials.Strictness);
            if (
                verdict == Verdict.Missed
                || (verdict == Verdict.Unsure && !Trials.WasCutShort(result) && worst!.Upper > worst.Lower)
            )
            {
                string servers = trials.Workforce.Places is { } places
                    ? $"a server for each of the {places} places"
                    : "unlimited servers";
                string when = worst!.From is { } from ? $" in the interval from time {Spelling.Show(from)}" : "";
                string doubt = verdict == Verdict.Unsure ? ", which cannot be told from the bound" : "";
                doubt +=
                    target.Measure.Station is { } station && trials.Workforce.Stations.All(each => each.Name != station)
                        ? " (unless fewer help, by holding customers back: try sweep)"
                        : "";
                throw Refusal(
                    target,
                    FormattableString.Invariant($"even with {servers} it is {worst.Value:G4}{when}{doubt}")
                );
            }
        }
    }

    public static InputException Refusal(Target target, string reason) =>
        new($"No count of servers meets {target}: {reason}. Relax the target, or change the rest of the system.");
}
