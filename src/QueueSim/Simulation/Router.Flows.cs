using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

// The ways of a job that is at no station: it is between tries, or waits for the copies that it has sent out.
internal sealed partial class Router
{
    // Forks that have ended at this instant. They are closed once the event that ended them is over, when no job is
    // between two stations.
    private readonly Queue<OpenFork> decided = new();

    // The retries and hedges that are yet to come.
    private int away;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsCopy<TParts>(int id)
        where TParts : struct, IParts => May<TParts>.Flows && journeys![id].Fork is not null;

    private void AwaitRetry(int id, double time)
    {
        ref var job = ref context.Jobs[id];
        ref var journey = ref journeys![id];
        holdings?.EndStay(job, id);
        (job.State, journey.Unserved) = (JobState.BetweenTries, 0);
        journey.Delay += time - context.Now;
        if (++journey.Retries > MostUnserved)
        {
            throw Network.EndlessRetries(job.Station);
        }

        away++;
        context.Changes?.Add(ChangeKinds.BetweenTries, 1, job.Station, job.Class, job.FirstClass);
        context.Schedule(id, time, Phase.Return);
    }

    /// <summary>A retry comes, or a hedge is sent.</summary>
    private void Return(int id)
    {
        ref var job = ref context.Jobs[id];
        if (job.State != JobState.BetweenTries && journeys![id].Fork!.Outcome != Outcome.None)
        {
            return;
        }

        int station = job.State == JobState.BetweenTries ? steps!.RetryAt(job.Station)!.At : job.Station;
        EndAbsence(ref job);
        Arrive<AnyParts>(id, station, ChangeKinds.None, context.Now);
    }

    private void EndAbsence(ref Job job)
    {
        if (job.State == JobState.BetweenTries)
        {
            context.Changes?.Add(ChangeKinds.BetweenTries, -1, job.Station, job.Class, job.FirstClass);
        }

        job.State = JobState.Absent;
        away--;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Split(int id, ForkPlan plan)
    {
        // A key tells the branches that lead here, and how many forks this job has been through before.
        ref var journey = ref journeys![id];
        var key = (journey.Awaited?.Key ?? journey.Fork?.Key.Child(journey.Branch) ?? StreamKey.FromSeed(0)).Child(-1);
        var fork = journey.Awaited = new(plan, id, key);
        var (job, branches) = (context.Jobs[id], plan.Fork.Branches);
        context.Jobs[id].State = JobState.Forked;
        for (int branch = 0; branch < branches.Count; branch++)
        {
            var (station, after) = branches[branch];
            int copy = fork.Copies[branch] = context.Jobs.Allocate();
            context.Jobs[copy] = job with
            {
                Station = (short)station,
                State = after > 0 ? JobState.Unsent : JobState.Absent,
            };
            journeys.Begin<AnyParts>(job, copy, context.Now);
            (journeys[copy].Fork, journeys[copy].Branch, journeys[copy].Delay) = (fork, branch, after);
            if (after > 0)
            {
                away++;
                context.Schedule(copy, context.Now + after, Phase.Hedge);
            }
        }

        // Those after one whose loss has ended the fork are not sent.
        for (int branch = 0; branch < branches.Count && fork.Outcome == Outcome.None; branch++)
        {
            if (branches[branch].After == 0)
            {
                Arrive<AnyParts>(fork.Copies[branch], branches[branch].Station, ChangeKinds.None, context.Now);
            }
        }
    }

    /// <summary>A copy is where a customer would leave, and its last visit has been added to its journey.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void EndCopy(in Job job, int id, Outcome outcome)
    {
        holdings?.EndStay(job, id);
        var fork = journeys![id].Fork!;
        journeys[fork.Parent].Retries += journeys[id].Retries;
        if (fork.Note(journeys[id], outcome))
        {
            decided.Enqueue(fork);
        }
    }

    /// <summary>Withdraws the other copies of the forks that have ended, and lets their customers go on.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CloseForks()
    {
        while (decided.TryDequeue(out var fork))
        {
            // A fork within another may have been withdrawn meanwhile.
            int id = fork.Parent;
            if (context.Jobs[id].State != JobState.Forked || journeys![id].Awaited != fork)
            {
                continue;
            }

            WithdrawCopies(fork);
            AddTimes(id, fork);
            context.Jobs[id].State = JobState.Absent;
            if (fork is { Outcome: Outcome.Served, Plan.Fork.Join: { } join })
            {
                SendInTurn((id, join));
                continue;
            }

            var job = context.Jobs[id];
            context.Jobs.Free(ref context.Jobs[id], id);
            if (IsCopy<AnyParts>(id))
            {
                EndCopy(job, id, fork.Outcome);
            }
            else
            {
                recorder.AddStay<AnyParts>(job, id, fork.Outcome, context.Now);
                Exit<AnyParts>(job, id, context.Now);
            }
        }
    }

    private void AddTimes(int id, OpenFork fork)
    {
        ref var journey = ref journeys![id];
        journey.Served += fork.Times.Served;
        journey.Delay += fork.Times.Delay;
        journey.Service += fork.Times.Service;
    }

    /// <summary>Those who wait go first, so that none takes a server that another of them has just left.</summary>
    private void WithdrawCopies(OpenFork fork)
    {
        for (int pass = 0; pass < 2; pass++)
        {
            for (int branch = 0; branch < fork.Copies.Length; branch++)
            {
                if (
                    fork.Copies[branch] is not OpenFork.None and int id
                    && (pass > 0 || context.Jobs[id].State == JobState.Waiting)
                )
                {
                    fork.Copies[branch] = OpenFork.None;
                    Withdraw(id, fork);
                }
            }
        }
    }

    private void Withdraw(int id, OpenFork fork)
    {
        var job = context.Jobs[id];
        if (job.State == JobState.Forked)
        {
            WithdrawCopies(journeys![id].Awaited!);
        }

        // A retry that never comes is no try.
        journeys![fork.Parent].Retries += journeys[id].Retries - (job.State == JobState.BetweenTries ? 1 : 0);
        if (job.State is JobState.Waiting or JobState.InService or JobState.Blocked)
        {
            recorder.AddWithdrawal(AsItStands(id), id, context.Now);
        }

        switch (job.State)
        {
            case JobState.Blocked:
                Discard(job, id, blocking!.Withdraw(id));
                return;
            case JobState.Waiting or JobState.InService:
                stations[job.Station].Timeouts?.Cancel(id);
                holdings?.EndStay(job, id);
                stations[job.Station].Remove(id, Outcome.Withdrawn);
                stations[job.Station].Refill(job);
                Unblock(job.Station);
                return;
            case JobState.BetweenTries or JobState.Unsent:
                context.Calendar.Cancel(id);
                EndAbsence(ref job);
                break;
            case JobState.Absent:
                underWay.RemoveAll(move => move.Id == id);
                break;
        }

        holdings?.EndStay(job, id);
        context.Jobs.Free(ref context.Jobs[id], id);
    }

    /// <summary>At the close, adds to a job's journey what it or its copies have had of their present visits.</summary>
    private void CutShort(int id)
    {
        if (context.Jobs[id].State == JobState.Forked)
        {
            var fork = journeys![id].Awaited!;
            foreach (int copy in Array.FindAll(fork.Copies, copy => copy != OpenFork.None))
            {
                CutShort(copy);
                journeys[id].Retries += journeys[copy].Retries;
                fork.Note(journeys[copy], Outcome.SentAway);
            }

            AddTimes(id, fork);
        }
        else if (context.Jobs[id].State != JobState.Unsent)
        {
            var job = AsItStands(id);
            recorder.AddVisit<AnyParts>(job, id, Outcome.SentAway, context.Now);
            journeys!.Add(job, id);
        }
    }
}
