namespace QueueSim.Model;

/// <summary>The shifts that people can work.</summary>
/// <param name="Shifts">The kinds of shift.</param>
internal sealed record RosterRules(IReadOnlyList<ShiftKind> Shifts)
{
    /// <summary>The share of those at work who are not there to serve.</summary>
    public double Shrinkage { get; init; }

    /// <summary>The time after which given needs repeat, where no model says so.</summary>
    public double? Period { get; init; }

    /// <summary>The top level's cost of a server, for where there is no model; 0 if it has none.</summary>
    public double ServerCost { get; init; }
}

/// <summary>A kind of shift.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Length">From start to end, breaks included.</param>
internal sealed record ShiftKind(string Name, double Length)
{
    /// <summary>They are taken in this order.</summary>
    public IReadOnlyList<ShiftBreak> Breaks { get; init; } = [];

    public double? Cost { get; init; }

    /// <summary>The first start. Within the first day it holds for every day, and so does the latest.</summary>
    public double Earliest { get; init; }

    /// <summary>The last start. If it is before the earliest, the starts go round the day's end.</summary>
    public double Latest { get; init; } = double.PositiveInfinity;

    /// <summary>The most that start in one day.</summary>
    public int? Most { get; init; }
}

/// <summary>A break, which begins between two times into its shift.</summary>
internal sealed record ShiftBreak(double From, double To, double Length);
