using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.Replications;
using QueueSim.Model;
using static System.FormattableString;

namespace QueueSim.Estimation;

/// <summary>What the reader of a finished run should know about its estimates.</summary>
internal static class RunWarnings
{
    public const double LeastEffectiveSize = 100;

    public static IEnumerable<Warning> Of(
        Scenario scenario,
        InterimAnalysis look,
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
        else if (setup.Scales.Any(scales => scales.IsGiven && scales.WarmUp < scales.Stretch))
        {
            yield return new(
                "short-warm-up",
                "run.warmup is short for this model, and every chain starts empty, so the estimates may be "
                    + "too low. Leave it out for an automatic warm-up."
            );
        }

        if (reason == StopReason.Time && !look.ReachedPrecision)
        {
            Estimate slowest = results[Array.IndexOf(look.Shortfalls, look.Shortfalls.Max())];
            string which =
                results.Count > 1 && slowest.Replications > 0 && !scenario.Run.HasFixedSize
                    ? $" Furthest from the precision was {NameOf(slowest)}."
                    : "";
            yield return new(
                "time-limit",
                $"The time limit came before the run was done.{which} Raise run.maxSeconds, or ask for less."
            );
        }

        foreach (var (index, estimate) in results.Index())
        {
            var (estimand, statistic) = (look.Estimands[index], look.Statistics[index]);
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
                    Invariant(
                        $"{name} is nearly zero: below {Rough(estimate.Upper)}. Name it under \"measures\" to estimate it to the precision."
                    )
                );
            }
            else if (statistic.Evidence == Evidence.None)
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
                    Invariant(
                        $"Nothing that counts towards {name} was seen, so there is only an upper bound: {Rough(estimate.Upper)}{basis}.{advice}"
                    )
                );
            }
            else if (!StoppingRule.IsTrusted(statistic) && look.Shortfalls[index] > 1)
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
                        $"A few weights carry {name}: its effective sample size is {estimate.EffectiveSampleSize:F0}, so its interval may be too narrow."
                    )
                );
            }
        }
    }

    // As the tables write it: 5.2e-5.
    private static string Rough(double value) =>
        Invariant($"{value:g2}").Replace("e-0", "e-", StringComparison.Ordinal);
}
