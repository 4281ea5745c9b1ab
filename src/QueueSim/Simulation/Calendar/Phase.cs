namespace QueueSim.Simulation.Calendar;

/// <summary>The kinds of event, in the order in which those of one instant happen.</summary>
internal enum Phase
{
    Completion,
    SharedCompletion,
    StageEnd,
    WrapUpEnd,
    ServerReady,
    Failure,
    ShiftChange,
    Opening,

    // The services that the events above allow start here.
    Abandonment,
    Timeout,
    IdleEnd,
    Hedge,
    Return,
    ThinkEnd,
}
