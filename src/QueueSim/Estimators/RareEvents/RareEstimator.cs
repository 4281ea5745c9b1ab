using System.Runtime.CompilerServices;
using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.RareEvents;

/// <summary>
/// An estimator that draws its own paths. Whether it can is known only once its sampler has been set up, so that is
/// done once and kept.
/// </summary>
internal abstract class RareEstimator : IEstimator
{
    private readonly ConditionalWeakTable<Plan, Outcome> outcomes = [];

    public abstract string Name { get; }

    public abstract Stage Stage { get; }

    public abstract Features ValidFor { get; }

    public static Question Ask(Plan plan, PlanningContext context) =>
        new(
            plan.Model,
            plan.Measure,
            context.Scenario.Run.Precision,
            StreamKey.FromSeed(context.Scenario.Run.Seed).Child("rare pilot"),
            context.Control?.Cancellation ?? default
        );

    public virtual bool Concerns(Measure measure) => true;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        WhyNot(plan.Model, plan.Measure)
        ?? (plan.Sampling is not null ? "it draws its own paths" : SetUp(plan, context).Refusal);

    /// <summary>
    /// If the run is cancelled during the pilot, nothing more will be drawn, and the plan stays as it is.
    /// </summary>
    public Plan Apply(Plan plan, PlanningContext context) => plan with { Sampler = SetUp(plan, context).Sampler };

    /// <summary>What can be told from the model at a glance.</summary>
    protected abstract string? WhyNot(QueueModel model, Measure measure);

    /// <exception cref="ArgumentException">The method cannot reach the event; the message says why.</exception>
    protected abstract RareSampler CreateSampler(Question question);

    private Outcome SetUp(Plan plan, PlanningContext context) => outcomes.GetValue(plan, _ =>
        {
            try
            {
                var sampler = CreateSampler(Ask(plan, context));
                context.Control?.Count(context.Policy, sampler.PilotCustomers);
                return new(sampler, null);
            }
            catch (ArgumentException refusal)
            {
                return new(null, char.ToLowerInvariant(refusal.Message[0]) + refusal.Message[1..].TrimEnd('.'));
            }
            catch (OperationCanceledException)
            {
                return new(null, null);
            }
        });

    private sealed record Outcome(RareSampler? Sampler, string? Refusal);
}
