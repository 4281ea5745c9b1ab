namespace QueueSim.Studies.Rosters;

/// <summary>Finds cheap rosters. The same question and seed give the same answer.</summary>
internal interface IRosterSolver
{
    /// <summary>The cheapest roster that it can find; null if it finds none.</summary>
    Roster? Solve(ShiftTable table, CoverProblem problem);

    /// <summary>A roster within the limits that falls short of some needs by as few people as it can find.</summary>
    Roster Nearest(ShiftTable table, IReadOnlyList<int> needs);
}

/// <summary>What a roster must give.</summary>
/// <param name="Levels">For each interval, rising counts of servers. It must reach the first.</param>
/// <param name="Requirements">What reaching the others must add up to.</param>
internal sealed record CoverProblem(IReadOnlyList<int[]> Levels, IReadOnlyList<Requirement> Requirements)
{
    /// <summary>Whether it is one of a search's many, and so gets less work.</summary>
    public bool IsATrial { get; init; }

    public static CoverProblem Of(IEnumerable<int> needs) => new([.. needs.Select(need => new[] { need })], []);
}

/// <summary>The gains of the levels that are reached must sum to at least so much.</summary>
internal sealed record Requirement(IReadOnlyList<(int Interval, int Level, double Gain)> Gains, double AtLeast);
