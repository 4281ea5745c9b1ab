namespace QueueSim.Simulation;

/// <summary>One customer's visit to one station.</summary>
/// <param name="Customer">The customer's number in order of arrival, from 1.</param>
/// <param name="Class">Its class's name.</param>
/// <param name="Station">The station's name.</param>
/// <param name="Arrival">When it came to the station.</param>
/// <param name="Start">When its service first started, if it did.</param>
/// <param name="Departure">When it left the station; for one who was lost, its arrival.</param>
/// <param name="Service">The service that it asked for, at the speed of the pool that served it.</param>
/// <param name="Wait">Its time inside and not being served.</param>
/// <param name="Outcome">How the visit ended.</param>
public sealed record TraceRow(
    long Customer,
    string Class,
    string Station,
    double Arrival,
    double? Start,
    double Departure,
    double Service,
    double Wait,
    Outcome Outcome
)
{
    /// <summary>The name of the pool that served it, or that did so last; null unless one did.</summary>
    public string? Pool { get; init; }

    /// <summary>One more than the retries that it had made before this visit.</summary>
    public int Try { get; init; } = 1;

    /// <summary>For a copy: the number of its branch, as in "2", or within another fork "2.1".</summary>
    public string? Branch { get; init; }
}

/// <summary>How a visit, or a whole stay, ended.</summary>
public enum Outcome
{
    /// <summary>Not a customer that counts: padding in a block, or one who came after the close.</summary>
    None,

    /// <summary>It found no room, balked, or was displaced.</summary>
    Lost,

    /// <summary>It ran out of patience, or timed out.</summary>
    Abandoned,

    /// <summary>It was still inside when the system stopped.</summary>
    SentAway,

    /// <summary>It was served to the end.</summary>
    Served,

    /// <summary>It was a copy that its fork no longer needed. Only a trace has these.</summary>
    Withdrawn,
}
