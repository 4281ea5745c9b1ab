using QueueSim.Model;
using QueueSim.Simulation;

namespace QueueSim.Estimation.Planning;

/// <summary>Turns estimators' names into plans, or into the reasons why they do not apply.</summary>
internal sealed class Planner(IEnumerable<IEstimator> registered, CalendarEngine calendar)
{
    private readonly IEstimator[] estimators = [.. registered];

    public IReadOnlyList<string> Names => [.. estimators.Select(estimator => estimator.Name).Distinct()];

    /// <summary>The names in a joined one, in the order in which they act.</summary>
    public string[] Parse(string joined)
    {
        var parts = joined
            .Split('+', StringSplitOptions.TrimEntries)
            .Select(part =>
                Array.Find(estimators, estimator => estimator.Name.Equals(part, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    $"There is no estimator \"{part}\". Use one of {string.Join(", ", Names)}, or several "
                        + "joined with +.",
                    "estimator"
                )
            )
            .Distinct()
            .OrderBy(estimator => estimator.Stage)
            .ToList();
        foreach (var (first, second) in parts.Zip(parts.Skip(1)))
        {
            if (first.Stage == Stage.Whole || (first.Stage == second.Stage && first.Stage != Stage.Controls))
            {
                string cause =
                    first.Stage == Stage.Whole
                        ? $"\"{first.Name}\" plans the whole run"
                        : $"both set the {first.Stage.ToString().ToLowerInvariant()}";
                throw new InputException(
                    $"The estimators \"{first.Name}\" and \"{second.Name}\" cannot be joined: {cause}. "
                        + "Use one of them.",
                    "estimator"
                );
            }
        }

        return [.. parts.Select(estimator => estimator.Name)];
    }

    /// <summary>Null, with the reason, if one of the estimators does not apply.</summary>
    public Plan? Plan(string[] names, QueueModel model, Measure measure, PlanningContext context, out string? refusal)
    {
        Plan? plan = new(model, measure, calendar);
        foreach (string name in names)
        {
            plan = TryApply(name, plan, context, out string? reason);
            if (plan is null)
            {
                refusal =
                    $"The estimator \"{name}\" does not apply to {measure.Name}: {reason}. "
                    + "Use \"auto\", which always applies.";
                return null;
            }
        }

        refusal = null;
        return plan;
    }

    public Plan? TryApply(string name, Plan plan, PlanningContext context, out string? reason)
    {
        List<string> reasons = [];
        foreach (
            var estimator in estimators.Where(estimator => estimator.Name == name && estimator.Concerns(plan.Measure))
        )
        {
            var unknown = context.Features & ~estimator.ValidFor;
            reason =
                plan.Sampler is not null ? $"\"{plan.Name}\" draws its own paths"
                : unknown != Features.None ? $"it is not valid with {unknown.Describe()}"
                : estimator.WhyNot(plan, context);
            if (reason is null)
            {
                return Named(estimator.Apply(plan, context), plan.Name, name);
            }

            reasons.Add(reason);
        }

        reason = reasons.Count > 0 ? string.Join("; ", reasons.Distinct()) : "it has no method for this measure";
        return null;
    }

    /// <summary>An estimator that has worked through others, as auto does, goes by their names.</summary>
    private static Plan Named(Plan plan, string before, string name) =>
        plan.Name != before
            ? plan
            : plan with
            {
                Name = before.Length == 0 || plan.Sampler is not null ? name : $"{before}+{name}",
            };
}
