using QueueSim.Model;

namespace QueueSim.Studies.Fitting;

/// <summary>What a fit saw and chose, for its scenario, its explanation and its plots.</summary>
internal sealed record FitEvidence
{
    public required FitOptions Options { get; init; }

    public required LogData Log { get; init; }

    /// <summary>That of all classes together; null if the log has no service times.</summary>
    public required ServiceFit? Service { get; init; }

    /// <summary>The fitted law, or the placeholder.</summary>
    public required Law ServiceLaw { get; init; }

    /// <summary>Whether service times go with each other, or with the pace of the arrivals.</summary>
    public bool IsServiceLinked { get; init; }

    /// <summary>What that does to the waits, if every arrival has a service time.</summary>
    public ServiceLink? Link { get; init; }

    /// <summary>That of all classes together; null if nobody is known to have given up.</summary>
    public required PatienceFit? Patience { get; init; }

    public required IReadOnlyList<ClassFit> Classes { get; init; }

    /// <summary>Null if the log has too few arrivals for any model.</summary>
    public required PoissonFit? Poisson { get; init; }

    /// <summary>The models that were tried, in order.</summary>
    public required IReadOnlyList<ArrivalFit> Tried { get; init; }

    public required ArrivalFit Chosen { get; init; }

    /// <summary>The count that was given, or else one just above the busiest load.</summary>
    public required int Servers { get; init; }

    /// <summary>Null unless the log names them.</summary>
    public AgentLog? Agents { get; init; }

    public BreakTuning? Tuning { get; init; }

    /// <summary>The servers that the log shows; null if it shows none, or a count was given.</summary>
    public ServerCounts? AtWork { get; init; }

    /// <summary>The wrap-up's law, and how many gaps showed it.</summary>
    public (LawChoice Law, int Seen)? WrapUp { get; init; }

    public required WaitCheck Check { get; init; }

    /// <summary>Null if the log has no waits.</summary>
    public PastCheck? Past { get; init; }

    /// <summary>The check that a model of the usual day failed, if the log is replayed for that reason.</summary>
    public PastCheck? Rejected { get; init; }

    public bool IsTrace => Chosen.Kind == ArrivalKind.Trace;

    /// <summary>Whether the scenario gives each arrival its own service time from the log.</summary>
    public bool ReplaysService => IsTrace && Link is not null;

    /// <summary>The scenario's time 0, in the log's time.</summary>
    public double Origin => IsTrace ? 0 : Poisson!.Calendar.Origin;

    /// <summary>The scenario's servers.</summary>
    public Servers Shifts =>
        AtWork is null ? Model.Servers.Fixed(Servers)
        : IsTrace ? AtWork.Actual()
        : AtWork.Usual(Poisson!.Calendar, Poisson.Pattern.Period);

    /// <summary>The day of a time of the log, from 0. A day runs from one opening to the next.</summary>
    public int DayOf(double time) =>
        Poisson?.Calendar is { HasDays: true } calendar
            ? (int)Math.Floor((time - calendar.Origin) / Log.Day + 1e-9)
            : 0;
}
