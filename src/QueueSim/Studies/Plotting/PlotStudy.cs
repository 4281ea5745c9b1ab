using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies.Comparison;

namespace QueueSim.Studies.Plotting;

/// <summary>Gathers what the plots show, in a few short runs after the main one.</summary>
internal static class PlotStudy
{
    public const int MostPolicies = 12;

    /// <summary>The visits of one side run, over all policies.</summary>
    public const long UsualBudget = 6_000_000;

    private const double LeastSeconds = 60;

    /// <exception cref="OperationCanceledException">The options' token was cancelled.</exception>
    public static PlotData Gather(
        Simulator simulator,
        Scenario scenario,
        RunResult main,
        Verdict? verdict,
        RunOptions options,
        long budget = UsualBudget
    )
    {
        // A short limit is meant for the main run, and would leave no plots.
        var clock = Stopwatch.StartNew();
        scenario = scenario with
        {
            Run = scenario.Run with { MaxSeconds = Math.Max(LeastSeconds, scenario.Run.MaxSeconds ?? 0) },
        };
        List<string> omissions = [];
        Policy[] policies = Shown(scenario, verdict);
        budget /= Math.Clamp(policies.Length, 3, 6);
        SideRuns[] runs =
        [
            .. policies.Select(policy => new SideRuns(simulator, scenario, policy, main, budget, options)),
        ];
        Survival?[] waits = Survivals(ofSojourn: false);
        bool wantsSojourn =
            waits.All(wait => wait is null)
            || scenario.Measures.Any(measure =>
                measure.Kind is MeasureKind.SojournExceeds or MeasureKind.SojournQuantile
            );
        Survival?[] sojourns = wantsSojourn ? Survivals(ofSojourn: true) : new Survival?[runs.Length];

        long pathCustomers = policies.Max(policy => TracedCurves.CustomersOfPath(policy.Model));
        PolicyPlots[] plots =
        [
            .. runs.Select(
                (run, i) =>
                {
                    DayProfile? day = Attempt("The plot by time of day", () => DayProfiles.Of(run));
                    // A trace does not tell which copy ended a fork, and so what its customer waited.
                    bool wantsStart =
                        waits[i] is not null
                        && !ModelFeatures.Of(run.Model).HasAny(Features.Forks)
                        && (day is null || run.Model.Horizon is SteadyState);
                    return new PolicyPlots(
                        policies[i].Name,
                        waits[i],
                        sojourns[i],
                        day,
                        wantsStart ? Attempt("The plot by customer", () => TracedCurves.WaitByCustomer(run)) : null,
                        Attempt("The sample path", () => TracedCurves.NumberInside(run, pathCustomers)),
                        Attempt("The break-down", () => PartBreakdowns.Of(run)) ?? new([], null)
                    );
                }
            ),
        ];

        Omit(
            waits.All(wait => wait is null) && sojourns.Any(sojourn => sojourn is not null) && omissions.Count == 0,
            "Nobody waited in the runs for the plots, so they show the time inside."
        );
        Omit(
            policies.Length < scenario.Policies.Count,
            $"The plots show only the baseline and the best {MostPolicies - 1} other policies."
        );
        Omit(
            policies.Any(policy =>
                Math.Max(policy.Model.Classes.Count, policy.Model.Stations.Count) > PartBreakdowns.MostParts
            ),
            $"The break-down has only the first {PartBreakdowns.MostParts} classes and the {PartBreakdowns.MostParts} "
                + "most loaded stations."
        );
        Omit(
            runs.Any(run => run.RanOutOfTime),
            "A run for the plots was stopped by the time limit, so they may differ when they are drawn again."
        );
        return new(plots, [.. omissions.Distinct()]);

        Survival?[] Survivals(bool ofSojourn)
        {
            SurvivalCurves?[] curves =
            [
                .. runs.Select(run => Attempt("The distribution", () => new SurvivalCurves(run, ofSojourn))),
            ];
            double end = curves.Max(curve => curve?.BodyEnd ?? 0);
            return
            [
                .. curves.Select(curve =>
                    end > 0
                        ? Attempt("The distribution", () =>
                            curve?.Estimate(RoundSteps.AtLeast(end / SurvivalCurves.BodySteps))
                        )
                        : null
                ),
            ];
        }

        T? Attempt<T>(string part, Func<T?> gather)
            where T : class
        {
            try
            {
                return clock.Elapsed.TotalSeconds < scenario.Run.MaxSeconds
                    ? gather()
                    : throw new InputException("time ran out. Raise run.maxSeconds.");
            }
            catch (InputException refusal)
            {
                omissions.Add($"{part} is left out: {refusal.Problems[0].Message}");
                return null;
            }
        }

        void Omit(bool condition, string text) => omissions.AddRange(condition ? [text] : []);
    }

    private static Policy[] Shown(Scenario scenario, Verdict? verdict)
    {
        string[] ranking = verdict is null ? [] : [verdict.Best, .. verdict.Gaps.Select(gap => gap.Policy)];
        HashSet<string> names =
        [
            .. ranking
                .Prepend(scenario.Policies[0].Name)
                .Union(scenario.Policies.Select(policy => policy.Name))
                .Take(MostPolicies),
        ];
        return [.. scenario.Policies.Where(policy => names.Contains(policy.Name))];
    }
}
