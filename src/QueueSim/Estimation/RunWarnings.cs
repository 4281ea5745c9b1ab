using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.Replications;
using QueueSim.Model;
using static System.FormattableString;

namespace QueueSim.Estimation;

/// <summary>What the reader of a finished run should know about its estimates.</summary>
internal static class RunWarnings
{
    /// <summary>Below this effective sample size, the spread of likelihood ratios is itself in doubt.</summary>
    public const double LeastEffectiveSize = 100;

    public static IEnumerable<Warning> Of(
        Scenario scenario,
        InterimAnalysis analysis,
        IReadOnlyList<Estimate> results,
        StoppingRule rule,
        RunSetup setup,
        StopReason reason,
        Func<QueueModel, Measure, bool> hasRareMethod
    )
    {
        string NameOf(Estimate estimate) =>
            scenario.Policies.Count > 1 ? $"{estimate.Measure} under \"{estimate.Policy}\"" : estimate.Measure;
        if (setup.IsUnsettled)
        {
            yield return new(
                "unsettled",
                "The warm-up used its quarter of the time limit before the queue was seen to settle, so the "
                    + "estimates may lean towards its empty start. Raise run.maxSeconds."
            );
        }
        else if (setup.Scales.Any(scales => scales.IsShort))
        {
            yield return new(
                "short-warm-up",
                scenario.Run.WarmUp is not null
                    ? "run.warmup is short for this model, and every chain starts empty, so the estimates may be too "
                        + "low. Leave it out for an automatic warm-up."
                    : "The model's rarest long times or large batches outlast any warm-up that a run can afford, "
                        + "so the "
                        + "estimates may be too low. Make their law truncated, or use a finite horizon."
            );
        }

        foreach (var policy in scenario.Policies)
        {
            if (setup.StormOf(policy.Model) is { } storm)
            {
                yield return new(
                    "storm",
                    (scenario.Policies.Count > 1 ? $"Under \"{policy.Name}\", retries" : "Retries")
                        + " can keep up a storm. "
                        + $"After a short surge of arrivals, {storm.Staying} of {storm.Chains} pilot chains "
                        + Invariant($"did not come back: {100 * storm.StormShare:F0}% of their tries go on failing, ")
                        + Invariant($"against {100 * storm.CalmShare:0.#}% from an empty start. ")
                        + "The estimates describe the calm, and not the steady state. Allow fewer attempts, "
                        + "drop work that has "
                        + "timed out, or shorten the line; a finite horizon with a surge shows the storm."
                );
            }
        }

        if (reason == StopReason.Time && !analysis.ReachedPrecision)
        {
            Estimate slowest = results[Array.IndexOf(analysis.Shortfalls, analysis.Shortfalls.Max())];
            string which =
                results.Count > 1 && slowest.Replications > 0 && !scenario.Run.HasFixedSize
                    ? $" Furthest from the precision was {NameOf(slowest)}."
                    : "";
            yield return new(
                "time-limit",
                $"The time limit came before the run was done.{which} Raise run.maxSeconds, or ask for less."
            );
        }

        if (results.Count > 1 && results.All(estimate => estimate.Replications == 0))
        {
            yield return new("no-estimate", "The run ended before it had anything to say of any measure.");
            yield break;
        }

        foreach (var input in UnmetInputs(scenario, analysis))
        {
            yield return input;
        }

        foreach (var (index, estimate) in results.Index())
        {
            var (estimand, statistic) = (analysis.Estimands[index], analysis.Statistics[index]);
            string name = NameOf(estimate);
            if (double.IsNaN(statistic.Value))
            {
                yield return new(
                    "no-estimate",
                    estimate.Replications == 0
                        ? $"The run ended before it had anything to say of {name}."
                        : $"No customer counted towards {name}, so it has no value."
                );
            }
            else if (rule.IsExempt(estimand, statistic))
            {
                yield return new(
                    "nearly-zero",
                    $"{name} is nearly zero: below {Rough(estimate.Upper)}. "
                        + "Name it under \"measures\" to estimate it to the precision."
                );
            }
            else if (statistic.IsOnlyBound)
            {
                string basis =
                    estimand.Plan.Measure.Kind.DimensionOf() == Dimension.Share
                        ? ""
                        : ", if an event would cost about one service time";
                string advice =
                    scenario.Estimator == "auto"
                    && !hasRareMethod(scenario.Policies[estimand.Policy].Model, estimand.Plan.Measure)
                        ? " No rare-event method fits this model and measure, so events can only be counted: "
                            + "ten times the run lowers the bound tenfold."
                        : "";
                yield return new(
                    "no-events",
                    $"Nothing that counts towards {name} was seen, so there is only an upper bound: "
                        + $"{Rough(estimate.Upper)}{basis}.{advice}"
                );
            }
            else if (
                !statistic.IsCertain
                && !statistic.Error.IsNearNormal
                && !rule.IsPrecise(statistic)
                && statistic.Error.Unmet.Count == 0
            )
            {
                yield return new(
                    "few-events",
                    $"The interval of {name} rests on few events or on a few large values, and may be too "
                        + "narrow. Run for longer."
                );
            }

            if (estimate.EffectiveSampleSize < LeastEffectiveSize)
            {
                yield return new(
                    "few-weights",
                    Invariant(
                        $"A few weights carry {name}: its effective sample size is {estimate.EffectiveSampleSize:F0}, "
                    ) + "so its interval may be too narrow."
                );
            }
        }
    }

    private static IEnumerable<Warning> UnmetInputs(Scenario scenario, InterimAnalysis analysis)
    {
        string cure =
            scenario.Run.Replications is not null ? "Raise run.replications, or leave it out"
            : scenario.Run.Customers is not null ? "Raise run.customers, or leave it out"
            : "Ask for a finer run.precision, or raise run.maxSeconds";
        var byInput = analysis
            .Statistics.SelectMany(
                (statistic, index) =>
                    statistic.Error.Unmet.Select(input => (input.Name, analysis.Estimands[index].Policy))
            )
            .Distinct()
            .GroupBy(unmet => unmet.Name, unmet => scenario.Policies[unmet.Policy].Name);
        foreach (var policies in byInput)
        {
            int others = policies.Count() - 1;
            string under =
                scenario.Policies.Count == 1 ? ""
                : others == 0 ? $" under \"{policies.First()}\""
                : $" under \"{policies.First()}\" and {others} more";
            yield return new(
                "rare-input",
                $"The run has met too few of the rare {policies.Key}{under} to know what they do, so the intervals may "
                    + $"be too narrow. {cure}; or take them out of the model if they cannot matter."
            );
        }
    }

    // As the tables write it: 5.2e-5.
    private static string Rough(double value) =>
        Invariant($"{value:g2}").Replace("e-0", "e-", StringComparison.Ordinal);
}
