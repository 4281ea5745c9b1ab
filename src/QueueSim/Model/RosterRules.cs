namespace QueueSim.Model;

/// <summary>The shifts that people can work.</summary>
/// <param name="Shifts">The kinds of shift, each with a name of its own.</param>
public sealed record RosterRules(IReadOnlyList<ShiftKind> Shifts)
{
    internal const int MostKinds = 50;
    internal const double MostShrinkage = 0.99;

    /// <summary>The share of those at work who are not there to serve.</summary>
    public double Shrinkage { get; init; }

    /// <summary>The time after which given needs repeat, where no model says so.</summary>
    public double? Period { get; init; }

    /// <summary>The top level's cost of a server, for where there is no model; 0 if it has none.</summary>
    internal double ServerCost { get; init; }
}

/// <summary>A kind of shift.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Length">From start to end, breaks included.</param>
public sealed record ShiftKind(string Name, double Length)
{
    internal const int MostBreaks = 8;

    // Of a shift: times that are closer are the same.
    private const double Rounding = 1e-9;

    /// <summary>In the order in which they are taken, which is that of their times.</summary>
    public IReadOnlyList<ShiftBreak> Breaks { get; init; } = [];

    /// <summary>By default its length times the cost of a server, or else its length in hours.</summary>
    public double? Cost { get; init; }

    /// <summary>
    /// The first start, from time 0. Within the first day it holds for every day, and so does the latest.
    /// </summary>
    public double Earliest { get; init; }

    /// <summary>The last start. If it is before the earliest, the starts go round the first day's end.</summary>
    public double Latest { get; init; } = double.PositiveInfinity;

    /// <summary>The most that start in one day.</summary>
    public int? Most { get; init; }

    /// <summary>Whether the breaks can be taken one after another within the shift.</summary>
    internal bool BreaksFit()
    {
        double free = 0;
        foreach (var each in Breaks)
        {
            free = Math.Max(free, each.From) + each.Length;
            if (free - each.Length > each.To + Rounding * Length || free > Length * (1 + Rounding))
            {
                return false;
            }
        }

        return true;
    }
}

/// <summary>A break. The roster chooses when it begins.</summary>
/// <param name="From">The least time into its shift at which it begins.</param>
/// <param name="To">The greatest.</param>
/// <param name="Length">How long it lasts.</param>
public sealed record ShiftBreak(double From, double To, double Length);
