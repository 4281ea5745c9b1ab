namespace QueueSim.Simulation.Calendar;

/// <summary>The kinds of event, in the order in which those of one instant happen.</summary>
internal enum Phase
{
    Completion,
    SharedCompletion,
    WrapUpEnd,
    ShiftChange,
    Opening,

    // The services that the events above allow start here.
    Abandonment,
    ThinkEnd,
}
