using System.Runtime.CompilerServices;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

// The ways of a job that is not served: it is turned away, abandons, is pushed out, or is sent away at the close.
internal sealed partial class Router
{
    /// <summary>
    /// One who goes unserved this often in a row, or retries this often, is taken to go round for ever.
    /// </summary>
    public const int MostUnserved = 100_000;

    // The destination of a job that has not left the system, but is bound for no station now.
    private const int Nowhere = int.MinValue;

    /// <summary>The jobs inside whose customers have timed out.</summary>
    public int Orphans { get; private set; }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Abandon(int id)
    {
        var job = context.Jobs[id];
        var onward = Remove(id, Outcome.Abandoned);
        stations[job.Station].Refill(job);
        Unblock(job.Station);
        SendInTurn(onward);
    }

    public void TimeOut(int id)
    {
        var (job, visit) = (AsItStands(id), journeys![id].Visit);
        var station = stations[job.Station];
        if (station.ActivityOf(job).EndsNow(id))
        {
            return;
        }

        if (!station.Timeouts!.FinishesWork)
        {
            Abandon(id);
            return;
        }

        if (job.State == JobState.Waiting)
        {
            context.Calendar.Cancel(id);
        }

        context.Changes.Note<AnyParts>(ChangeKinds.Abandoned, job);
        var onward = EndVisitInside(job, id, Outcome.Abandoned);
        journeys.Orphan(id, visit);
        Orphans++;
        SendInTurn(onward);
    }

    /// <summary>Records all who are inside with their times so far. The path cannot go on afterwards.</summary>
    public void SendAllAway()
    {
        for (int id = 0; id < context.Jobs.Used; id++)
        {
            var state = context.Jobs[id].State;
            if (
                state is not (JobState.Waiting or JobState.InService or JobState.Blocked or JobState.Forked)
                || journeys?[id] is { IsOrphan: true } or { Fork: not null }
            )
            {
                continue;
            }

            LastDeparture = context.Now;
            if (state == JobState.Forked)
            {
                CutShort(id);
                recorder.AddStay<AnyParts>(context.Jobs[id], id, Outcome.SentAway, context.Now);
            }
            else
            {
                recorder.AddLastVisit(AsItStands(id), id, Outcome.SentAway, context.Now);
            }
        }
    }

    /// <summary>A copy of a job inside, with the service that it has had by now.</summary>
    private Job AsItStands(int id)
    {
        var job = context.Jobs[id];
        return job with { Served = stations[job.Station].ActivityOf(job).ServedSoFar(id) };
    }

    /// <summary>A job has balked or found no room. It is lost, unless it can take another's place.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TurnAway(int id, int visit, ChangeKinds origin)
    {
        var job = context.Jobs[id];
        if (stations[job.Station].VictimOf(job, visit) is >= 0 and int victim)
        {
            Displace(victim, id, visit, origin);
            return;
        }

        context.Changes.Note<AnyParts>(ChangeKinds.Lost | origin, job);
        var onward = EndVisit(job, id, Outcome.Lost);
        context.Jobs.Free(ref context.Jobs[id], id);
        if (onward is not null)
        {
            Send(onward, origin);
            return;
        }

        // One who is turned away at the door never was inside.
        double lastDeparture = origin == ChangeKinds.FromOutside ? LastDeparture : context.Now;
        Exit<AnyParts>(job, id, context.Now);
        LastDeparture = lastDeparture;
    }

    private void Displace(int victim, int id, int visit, ChangeKinds origin)
    {
        int index = context.Jobs[id].Station;
        bool freesServer = context.Jobs[victim].State == JobState.InService;
        var onward = Remove(victim, Outcome.Lost);
        stations[index].Accept<AnyParts>(ref context.Jobs[id], id, visit, origin, context.Now);
        if (freesServer && stations[index].IsOverfull)
        {
            PutOnTrial(id);
        }

        Send(onward);
    }

    /// <summary>Takes a job out of its station unserved. If it goes on, gives its new handle and where to.</summary>
    private (int Id, int Destination)? Remove(int id, Outcome outcome)
    {
        var job = AsItStands(id);
        var onward = EndVisitInside(job, id, outcome);
        stations[job.Station].Remove(id, outcome);
        return onward;
    }

    private (int Id, int Destination)? EndVisitInside(in Job job, int id, Outcome outcome)
    {
        stations[job.Station].Timeouts?.Cancel(id);
        if (journeys?[id].IsOrphan == true)
        {
            Orphans--;
            holdings?.EndStay(job, id);
            return null;
        }

        var onward = EndVisit(job, id, outcome);
        if (onward is null)
        {
            Exit<AnyParts>(job, id, context.Now);
        }

        return onward;
    }

    /// <summary>Records an unserved visit. Null if that ends the stay, which it then records too.</summary>
    private (int Id, int Destination)? EndVisit(in Job job, int id, Outcome outcome)
    {
        int next = steps?.IfUnserved(job, ref journeys![id], outcome) ?? Step.Exit;
        double? nextTry =
            next == Step.Exit ? steps?.RetryAt(job.Station)?.NextTry(job, ref journeys![id], context) : null;
        if (next == Step.Exit && nextTry is null && journeys?[id].Fork is null)
        {
            recorder.AddLastVisit(job, id, outcome, context.Now);
            return null;
        }

        recorder.AddVisit<AnyParts>(job, id, outcome, context.Now);
        if (nextTry is { } time)
        {
            AwaitRetry(journeys!.GoOnFrom(job, id), time);
        }
        else if (next == Step.Exit)
        {
            journeys!.Add(job, id);
            EndCopy(job, id, outcome);
        }
        else
        {
            return journeys![id].Unserved < MostUnserved
                ? (journeys.GoOnFrom(job, id), next)
                : throw Network.EndlessRound(job.Station);
        }

        return (id, Nowhere);
    }

    private void CompleteOrphan(int id)
    {
        var station = stations[context.Jobs[id].Station];
        station.Complete<AnyParts>(ref context.Jobs[id], id, Step.Exit);
        var job = context.Jobs[id];
        Orphans--;
        Discard(job, id, heldFor: null);
    }

    /// <summary>A served job for which nobody waits leaves its station, and gives back all that it holds.</summary>
    private void Discard(in Job job, int id, double? heldFor)
    {
        stations[job.Station].Dismiss<AnyParts>(job, id, journeys![id].Visit, context.Now, heldFor ?? 0);
        if (heldFor is null)
        {
            holdings?.EndService(job, id);
        }

        holdings?.EndStay(job, id);
        context.Jobs.Free(ref context.Jobs[id], id);
        Unblock(job.Station);
    }

    /// <summary>In a busy instant, it lands with the others.</summary>
    private void SendInTurn((int Id, int Destination)? onward)
    {
        if (onward is { Destination: not Nowhere } move && context.IsDeferring)
        {
            underWay.Add(move);
        }
        else
        {
            Send(onward);
        }
    }

    private void Send((int Id, int Destination)? onward, ChangeKinds origin = ChangeKinds.None)
    {
        if (onward is (int id, not Nowhere and int destination))
        {
            Arrive<AnyParts>(id, destination, origin, context.Now);
        }
    }
}
