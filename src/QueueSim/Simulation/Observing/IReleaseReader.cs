namespace QueueSim.Simulation.Observing;

/// <summary>An observer of a recursion that also sees its servers, before each row of a block is served.</summary>
internal interface IReleaseReader
{
    /// <param name="releases">
    /// When each server on duty comes free, soonest first, with the eight paths interleaved. A path with fewer servers
    /// than the others has infinities at the end.
    /// </param>
    /// <param name="visits">
    /// The block, whose arrivals are known. Later rows' must not affect what is kept for this one.
    /// </param>
    /// <param name="row">The row's first entry.</param>
    void Read(ReadOnlySpan<double> releases, VisitBlock visits, int row);
}
