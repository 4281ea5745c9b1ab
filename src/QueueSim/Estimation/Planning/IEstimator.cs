using QueueSim.Model;

namespace QueueSim.Estimation.Planning;

/// <summary>
/// A plug-in that improves the plan for one measure of one policy. Register it in the container, and scenarios can name
/// it, alone or joined to others with +. Several may share a name: the first that applies is used.
/// </summary>
public interface IEstimator
{
    /// <summary>The name that scenarios use.</summary>
    string Name { get; }

    /// <summary>The part of a plan that it sets. Joined estimators act in this order.</summary>
    Stage Stage { get; }

    /// <summary>
    /// The features of a model under which it is known to be right. A model with any other is refused.
    /// </summary>
    Features ValidFor { get; }

    /// <summary>
    /// Whether it has anything to say of a measure. Among estimators of one name, only those that do give their
    /// reasons.
    /// </summary>
    bool Concerns(Measure measure) => true;

    /// <summary>
    /// Any further reason why it does not apply, as a clause such as "it needs exponential service"; null if it
    /// applies.
    /// </summary>
    string? WhyNot(Plan plan, PlanningContext context);

    /// <summary>The plan with this estimator's part in it.</summary>
    Plan Apply(Plan plan, PlanningContext context);
}

/// <summary>The parts of a plan, in the order in which they are set.</summary>
public enum Stage
{
    /// <summary>The whole plan. Such an estimator cannot be joined to another.</summary>
    Whole,

    /// <summary>What simulates the paths.</summary>
    Engine,

    /// <summary>How their uniforms are drawn.</summary>
    Sampling,

    /// <summary>What is read off them for the measure.</summary>
    Response,

    /// <summary>What else is read off them, to correct that. Any number of estimators may add to this.</summary>
    Controls,
}
