using QueueSim.Estimation.Planning;
using QueueSim.Estimators.HeavyTails;
using QueueSim.Estimators.Importance;
using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.RareEvents;

/// <summary>The part of auto that notices a rare event.</summary>
internal static class RareSwitch
{
    /// <summary>Below this chance, weights are far quicker than counting.</summary>
    private const double Rare = 1e-3;

    private const int GlanceCustomers = 4000;
    private const int PilotUnits = 4;

    /// <summary>A plan by weights, if the measure is rare and a method fits the model.</summary>
    public static Plan? TryPlan(Plan plan, PlanningContext context)
    {
        string? estimator =
            LargestTermEstimator.Fits(plan.Model, plan.Measure) ? "conditioning"
            : ImportanceEstimator.Fits(plan.Model, plan.Measure) ? "importance"
            : null;

        // Windows are read off real paths.
        if (estimator is null || context.Scenario.Window is not null)
        {
            return null;
        }

        var question = RareEstimator.Ask(plan, context);
        if (
            IsPlainlyCommon(question)
            || context.TryApply(estimator, plan) is not { Sampler: RareSampler sampler } weighted
        )
        {
            return null;
        }

        try
        {
            long customers = 0;
            bool isRare =
                sampler is QuantileSampler
                || sampler.Chances.Sample(question.Pilot, PilotUnits, ref customers, question.Cancellation).Chance(0)
                    < Rare;
            context.Control?.Count(context.Policy, customers);
            return isRare ? weighted : null;
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>
    /// A glance at a plain path, which spares most runs the search for a tilt. One burst can fool it only where the
    /// event is not very rare.
    /// </summary>
    private static bool IsPlainlyCommon(Question question) =>
        question.Measure.Kind switch
        {
            MeasureKind.LossProbability => new FiniteQueue(question.Model).Survey(question.Pilot) is var seen
                && seen.Lost > 5 * Rare * seen.Customers,
            var kind when kind.IsQuantile() => 1 - question.Measure.Argument > Rare * (1 + 1e-9),
            _ => ShareAbove(question) > 10 * Rare,
        };

    /// <summary>
    /// By Lindley's recursion, from an empty queue. For the last of n customers it starts again after every n.
    /// </summary>
    private static double ShareAbove(Question question)
    {
        var (laws, stream) = (question.Laws, new RandomStream(question.Pilot.Child("glance")));
        Variates gaps = new(laws.Gap, stream),
            services = new(laws.Service, stream),
            batches = new(laws.Batch, stream);
        long restart = (question.Model.Horizon as FirstCustomers)?.Count ?? long.MaxValue,
            above = 0,
            seen = 0;
        double work = 0;
        for (int arrival = 0; arrival < GlanceCustomers; arrival++)
        {
            work = arrival % restart == 0 ? 0 : Math.Max(0, work - gaps.Next());
            for (double left = batches.Next(); left > 0 && seen < 10 * GlanceCustomers; left--, seen++)
            {
                double service = services.Next();
                above +=
                    work + (question.IncludesService ? service : 0) > question.Measure.Argument + laws.Tolerance
                        ? 1
                        : 0;
                work += service;
            }
        }

        return (double)above / seen;
    }
}
