namespace QueueSim.Studies.Staffing;

/// <summary>The plans that a search for shifts can fall back on.</summary>
internal sealed class ShiftPlans
{
    /// <summary>The last that had a run worth showing.</summary>
    public ShiftCounts? Latest { get; private set; }

    /// <summary>The last that met the targets in every interval, unless a later run refuted it.</summary>
    public ShiftCounts? Proven { get; private set; }

    /// <summary>Of those that met them after the rough runs, the one with the fewest servers.</summary>
    public ShiftCounts? Leanest { get; private set; }

    public ShiftCounts Keep(ShiftCounts found, bool isRough)
    {
        var run = found.Run;
        if (Latest is null || (!run.ProvesNothing && (!run.WasCutShort || run.Size >= Latest.Run.Size)))
        {
            Latest = found;
        }

        var worst = found.Counts.Select((_, i) => run.Judge(i, 1)).Max();
        bool IsAgain(ShiftCounts? kept) => kept?.Counts.SequenceEqual(found.Counts) == true;
        Proven =
            worst == Verdict.Met ? found
            : worst == Verdict.Missed && IsAgain(Proven) ? null
            : Proven;
        Leanest =
            worst == Verdict.Met && !isRough && !(Leanest?.Counts.Sum() < found.Counts.Sum()) ? found
            : worst != Verdict.Met && IsAgain(Leanest) ? null
            : Leanest;
        return found;
    }

    /// <summary>A plan that was kept has had its effects measured.</summary>
    public void Update(ShiftCounts found) =>
        (Proven, Latest) = (Proven?.Run == found.Run ? found : Proven, Latest?.Run == found.Run ? found : Latest);
}
