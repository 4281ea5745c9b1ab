using System.Runtime.CompilerServices;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

// The ways of a job that is not served: it is turned away, abandons, is pushed out, or is sent away at the close.
internal sealed partial class Router
{
    // One who goes unserved this often in a row is taken to go round for ever.
    private const int MostUnserved = 100_000;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Abandon(int id)
    {
        int station = context.Jobs[id].Station;
        var onward = Remove(id, Outcome.Abandoned);
        Unblock(station);
        if (onward is { } move && context.IsDeferring)
        {
            underWay.Add(move);
        }
        else
        {
            Send(onward);
        }
    }

    /// <summary>Records all who are inside with their times so far. The path cannot go on afterwards.</summary>
    public void SendAllAway()
    {
        for (int id = 0; id < context.Jobs.Used; id++)
        {
            ref var job = ref context.Jobs[id];
            if (job.State is JobState.Waiting or JobState.InService or JobState.Blocked)
            {
                job.Served = stations[job.Station].ActivityOf(job).ServedSoFar(id);
                recorder.AddLastVisit(job, id, Outcome.SentAway, context.Now);
                LastDeparture = context.Now;
            }
        }
    }

    /// <summary>A job has balked or found no room. It is lost, unless it can take another's place.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void TurnAway(int id, int visit, ChangeKinds origin)
    {
        ref var job = ref context.Jobs[id];
        if (stations[job.Station].VictimOf(job, visit) is >= 0 and int victim)
        {
            Displace(victim, id, visit, origin);
            return;
        }

        context.Changes.Note<AnyParts>(ChangeKinds.Lost | origin, job);
        if (EndVisit(id, Outcome.Lost) is { } onward)
        {
            context.Jobs.Free(ref context.Jobs[id], id);
            Arrive<AnyParts>(onward.Id, onward.Destination, origin, context.Now);
            return;
        }

        // One who is turned away at the door never was inside.
        double lastDeparture = origin == ChangeKinds.FromOutside ? LastDeparture : context.Now;
        context.Jobs.Free(ref job, id);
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
        ref var job = ref context.Jobs[id];
        var station = stations[job.Station];
        job.Served = job.State == JobState.InService ? station.ActivityOf(job).ServedSoFar(id) : job.Served;
        var onward = EndVisit(id, outcome);
        if (onward is null)
        {
            Exit<AnyParts>(job, id, context.Now);
        }

        station.Remove(id, outcome);
        return onward;
    }

    /// <summary>Records an unserved visit, and with it the stay, unless the job's step leads on.</summary>
    private (int Id, int Destination)? EndVisit(int id, Outcome outcome)
    {
        ref var job = ref context.Jobs[id];
        int next = steps?.IfUnserved(job, ref journeys![id], outcome) ?? Step.Exit;
        if (next == Step.Exit)
        {
            recorder.AddLastVisit(job, id, outcome, context.Now);
            return null;
        }

        if (journeys![id].Unserved == MostUnserved)
        {
            throw Network.EndlessRound(job.Station);
        }

        recorder.AddVisit<AnyParts>(job, outcome, context.Now);
        return (journeys.GoOnFrom(id), next);
    }

    private void Send((int Id, int Destination)? onward)
    {
        if (onward is var (id, destination))
        {
            Arrive<AnyParts>(id, destination, ChangeKinds.None, context.Now);
        }
    }
}
