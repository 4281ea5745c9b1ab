using System.Runtime.CompilerServices;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Observing;

/// <summary>Notes each visit in its station's log, and each whole stay in another, where anyone reads them.</summary>
internal readonly struct Recorder
{
    private readonly VisitLog?[] visits;
    private readonly VisitLog? stays;
    private readonly Journeys? journeys;

    public Recorder(PathContext context, Audience audience, int stations, Journeys? journeys)
    {
        VisitLog? LogFor(Observer[] readers) => readers.Length > 0 ? new(context, audience.Paths, readers) : null;
        this.journeys = journeys;
        stays = LogFor(journeys is null ? audience.AllVisitReaders() : audience.VisitReaders(null));
        visits =
        [
            .. Enumerable
                .Range(0, stations)
                .Select(index => journeys is null ? null : LogFor(audience.VisitReaders(index))),
        ];
        Logs = [.. visits.Append(stays).OfType<VisitLog>()];
    }

    public VisitLog[] Logs { get; }

    /// <summary>A visit ends that is the job's whole stay.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddOnlyVisit<TParts>(in Job job, Outcome outcome, double now)
        where TParts : struct, IParts => stays?.Add<TParts>(job, now, outcome);

    /// <summary>A visit ends in a network.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddVisit<TParts>(in Job job, int id, Outcome outcome, double now)
        where TParts : struct, IParts
    {
        if (visits.At(job.Station) is { } log)
        {
            if (May<TParts>.Flows && log.IsTrace)
            {
                log.Label(journeys![id].Retries, BranchOf(id));
            }

            log.Add<TParts>(job, now, outcome);
        }
    }

    /// <summary>A copy is withdrawn from a station. That is no visit, but a trace shows it.</summary>
    public void AddWithdrawal(in Job job, int id, double now)
    {
        if (visits[job.Station] is { IsTrace: true })
        {
            AddVisit<AnyParts>(job, id, Outcome.Withdrawn, now);
        }
    }

    /// <summary>A stay ends in a network, and its last visit has been added to its journey.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddStay<TParts>(in Job job, int id, Outcome outcome, double now)
        where TParts : struct, IParts => stays?.Add<TParts>(job, journeys![id], now, outcome);

    /// <summary>A stay ends unserved, with the visit that the job is on.</summary>
    public void AddLastVisit(in Job job, int id, Outcome outcome, double now)
    {
        if (journeys is null)
        {
            AddOnlyVisit<AnyParts>(job, outcome, now);
            return;
        }

        AddVisit<AnyParts>(job, id, outcome, now);
        journeys.Add(job, id);
        AddStay<AnyParts>(job, id, outcome, now);
    }

    private string? BranchOf(int id) =>
        journeys![id] is { Fork: { } fork, Branch: var branch }
            ? FormattableString.Invariant($"{BranchOf(fork.Parent)}.{branch + 1}").TrimStart('.')
            : null;
}
