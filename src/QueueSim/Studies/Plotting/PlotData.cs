using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Plotting;

/// <summary>A point of an estimated curve, with its interval and the formula's value.</summary>
internal readonly record struct CurvePoint(double X, double Value, double Lower, double Upper, double? Exact = null)
{
    public static CurvePoint Of(double x, Estimate estimate) =>
        new(x, estimate.Value, estimate.Lower, estimate.Upper, estimate.Exact);
}

/// <summary>The share of customers whose wait, or sojourn, is above each of many times.</summary>
/// <param name="Body">At 0 and at equal steps from there, which all policies share.</param>
/// <param name="Tail">As far out as there are estimates.</param>
/// <param name="Asked">The main run's own estimates on this curve.</param>
internal sealed record Survival(
    IReadOnlyList<CurvePoint> Body,
    IReadOnlyList<CurvePoint> Tail,
    IReadOnlyList<CurvePoint> Asked
);

/// <summary>A value that holds from each time until the next, and the last until the end.</summary>
internal sealed record StepCurve(IReadOnlyList<(double Time, double Value)> Steps, double End);

/// <summary>A day, or one period of a steady state, window by window.</summary>
internal sealed record DayProfile(
    IReadOnlyList<Estimate> Wait,
    IReadOnlyList<Estimate> Queue,
    StepCurve? ArrivalRate,
    IReadOnlyList<(string Station, StepCurve Count)> Servers
);

/// <summary>The mean wait by the customer's number, over independent starts.</summary>
internal sealed record StartProfile(IReadOnlyList<CurvePoint> Wait, int Replications, long? WarmUp);

/// <summary>Measures narrowed to each class, station and pool.</summary>
internal sealed record Breakdown(IReadOnlyList<(Measure Measure, Estimate Estimate)> Rows, Bottleneck? Bottleneck);

/// <summary>
/// The station or pool whose servers work the greatest share of their time, and those that the run cannot tell from it.
/// </summary>
internal sealed record Bottleneck(string Name, double WorkingShare, IReadOnlyList<string> Rivals)
{
    public bool IsPool { get; init; }

    /// <summary>If so, the share is of the time in which it is not broken.</summary>
    public bool BreaksDown { get; init; }

    /// <summary>Where customers keep its units while they wait for others: the busiest of those others.</summary>
    public string? BusiestServing { get; init; }
}

/// <summary>What the plots show of one policy. A part that has no meaning for its model is null.</summary>
internal sealed record PolicyPlots(
    string Name,
    Survival? Wait,
    Survival? Sojourn,
    DayProfile? Day,
    StartProfile? Start,
    PathOutline? Path,
    Breakdown Breakdown
);

/// <summary>What the plots show, and what they had to leave out.</summary>
internal sealed record PlotData(IReadOnlyList<PolicyPlots> Policies, IReadOnlyList<string> Omissions);
