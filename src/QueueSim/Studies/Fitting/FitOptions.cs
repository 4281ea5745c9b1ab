using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>Which log to fit, and where its values are. A column goes by its name, or by its number from 1.</summary>
/// <param name="File">A CSV file with a row for each customer.</param>
public sealed record FitOptions(string File)
{
    /// <summary>The column of arrival times. It may be left out if the file has no other.</summary>
    public string? Arrival { get; init; }

    /// <summary>The column of service times, in the log or in <see cref="ServiceFile"/>.</summary>
    public string? Service { get; init; }

    /// <summary>
    /// The column in which services start; with <see cref="ServiceEnd"/>, in place of <see cref="Service"/>.
    /// </summary>
    public string? ServiceStart { get; init; }

    /// <summary>The column in which services end.</summary>
    public string? ServiceEnd { get; init; }

    /// <summary>A second file that holds the service times.</summary>
    public string? ServiceFile { get; init; }

    /// <summary>
    /// Whether an empty cell in <see cref="Service"/> is a customer who was never served. Otherwise it is refused.
    /// </summary>
    public bool SkipEmptyService { get; init; }

    /// <summary>
    /// The unit of the scenario, and of plain numbers in the log. By default what the column's name says, or seconds.
    /// </summary>
    public string? TimeUnit { get; init; }

    /// <summary>
    /// The unit of service times that are plain numbers. By default what the column's name says, or
    /// <see cref="TimeUnit"/>.
    /// </summary>
    public string? ServiceUnit { get; init; }

    /// <summary>The clock at time 0 of arrivals that are plain numbers.</summary>
    public ClockStart? Start { get; init; }

    /// <summary>Needed only where the dates could be read both ways.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The length of the rate's steps. By default it is chosen by AIC.</summary>
    public TimeSpan? Step { get; init; }

    /// <summary>The scenario's servers. By default, a few more than the busiest step keeps busy.</summary>
    public int? Servers { get; init; }

    /// <summary>The kind of arrivals to write, whatever the tests say. By default they decide.</summary>
    public ArrivalKind? Model { get; init; }

    /// <summary>The seed of the checks, and of the spreading of rounded timestamps.</summary>
    public long Seed { get; init; } = 1;
}

/// <summary>The kinds of arrivals that a fit chooses from, in order of preference.</summary>
public enum ArrivalKind
{
    /// <summary>A Poisson process, perhaps with steps in its rate, batches, and variation between days.</summary>
    Poisson,

    /// <summary>Independent gaps from one law.</summary>
    Renewal,

    /// <summary>A Poisson process that switches at random between two rates.</summary>
    MarkovModulated,

    /// <summary>The log's own times.</summary>
    Trace,
}
