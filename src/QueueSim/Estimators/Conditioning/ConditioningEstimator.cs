using QueueSim.Estimation.Planning;
using QueueSim.Model;

namespace QueueSim.Estimators.Conditioning;

/// <summary>
/// One way to replace what a path counts by its expectation, given a part of the path. Each concerns a few measures.
/// </summary>
internal abstract class ConditioningEstimator : IEstimator
{
    protected const string NeedsCalendar = "it needs the number inside, which only the event calendar has";

    public string Name => "conditioning";

    public Stage Stage => Stage.Response;

    public abstract Features ValidFor { get; }

    public abstract bool Concerns(Measure measure);

    public abstract string? WhyNot(Plan plan, PlanningContext context);

    public abstract Plan Apply(Plan plan, PlanningContext context);
}
