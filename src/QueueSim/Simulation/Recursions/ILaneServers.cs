using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>The first-come-first-served servers of eight paths.</summary>
internal interface ILaneServers
{
    void Begin();

    /// <summary>Finds the waits of a block, whose first customers have a given number.</summary>
    /// <param name="block">The customers.</param>
    /// <param name="first">The number.</param>
    /// <param name="isCounted">False in a warm-up.</param>
    void Serve(VisitBlock block, long first, bool isCounted);

    /// <summary>The work that one who comes at a time finds, and its wait.</summary>
    (double Work, double Wait) FoundAt(int lane, double time);

    /// <summary>No more customers count, and a path's time has run to a given end.</summary>
    void End(int lane, double time) { }
}
