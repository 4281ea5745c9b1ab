namespace QueueSim.Model;

/// <summary>Sends a copy of a customer down each branch. A copy is done where a customer would leave.</summary>
/// <param name="Branches">Where the copies begin.</param>
public sealed record Fork(IReadOnlyList<Branch> Branches)
{
    /// <summary>The copies that must be done, after which the others are withdrawn; null for all.</summary>
    public int? WaitFor { get; init; }

    /// <summary>The index of the station to which the customer then goes; null if it leaves.</summary>
    public int? Join { get; init; }

    internal int Needed => WaitFor ?? Branches.Count;
}

/// <summary>One copy of a fork.</summary>
/// <param name="Station">The index of its first station.</param>
/// <param name="After">For a hedge: it is sent only if the fork is still open after this time.</param>
public sealed record Branch(int Station, double After = 0);
