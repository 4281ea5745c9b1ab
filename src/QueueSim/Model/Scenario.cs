namespace QueueSim.Model;

/// <summary>A question for the simulator: the systems to simulate, what to measure, and how precisely.</summary>
public sealed record Scenario
{
    /// <summary>A title for reports.</summary>
    public string? Name { get; init; }

    /// <summary>What the scenario is about.</summary>
    public string? Description { get; init; }

    /// <summary>The unit of every time: ns, us, ms, s, min, h or d.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>The clock at time 0.</summary>
    public ClockStart? Start { get; init; }

    /// <summary>The systems to simulate. The first is the baseline.</summary>
    public required IReadOnlyList<Policy> Policies { get; init; }

    /// <summary>What to estimate. With none, a useful set for the model is chosen.</summary>
    public IReadOnlyList<Measure> Measures { get; init; } = [];

    /// <summary>A length of time: the measures are also given for each such stretch of the horizon or period.</summary>
    public double? Window { get; init; }

    /// <summary>Estimators' names, joined with +.</summary>
    public string Estimator { get; init; } = "auto";

    /// <summary>When to stop, and the seed.</summary>
    public RunSettings Run { get; init; } = new();

    /// <summary>The shifts from which a roster is chosen.</summary>
    public RosterRules? Roster { get; init; }
}

/// <summary>One named system among those that a scenario compares.</summary>
public sealed record Policy(string Name, QueueModel Model);

/// <summary>The clock at time 0: a time of day, with its date if that is known.</summary>
public sealed record ClockStart(TimeOnly Time, DateOnly? Date = null);
