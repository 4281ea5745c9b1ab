using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Steps;

/// <summary>A fork as a destination.</summary>
internal sealed class ForkPlan
{
    // For each station, the first branch whose copy can come there.
    private readonly int[] firstTo;

    public ForkPlan(QueueModel model, Fork fork, int customerClass)
    {
        (Fork, firstTo) = (fork, new int[model.Stations.Count]);
        for (int branch = fork.Branches.Count - 1; branch >= 0; branch--)
        {
            foreach (var stop in Moves.Reach(model, [new(fork.Branches[branch].Station, customerClass, 0)]))
            {
                firstTo[stop.Station] = branch;
            }
        }
    }

    public Fork Fork { get; }

    public bool IsFirstTo(int station, int branch) => firstTo[station] == branch;
}

/// <summary>One job's passage through a fork.</summary>
/// <param name="plan">The fork.</param>
/// <param name="parent">The handle of the job that waits.</param>
/// <param name="key">Tells this passage from the customer's others.</param>
internal sealed class OpenFork(ForkPlan plan, int parent, StreamKey key)
{
    /// <summary>Stands for a copy that has ended.</summary>
    public const int None = -1;

    private int served,
        failed;

    public ForkPlan Plan => plan;

    public int Parent => parent;

    public StreamKey Key => key;

    /// <summary>The handle of each branch's copy. A hedge has one from the start, under which it is sent.</summary>
    public int[] Copies { get; } = new int[plan.Fork.Branches.Count];

    /// <summary>How the fork ended; none while it is open.</summary>
    public Outcome Outcome { get; private set; }

    /// <summary>The times of the copy that ended it, or so far of the one that was served longest.</summary>
    public (double Served, double Delay, double Service) Times { get; private set; } = (0, double.PositiveInfinity, 0);

    /// <summary>Notes the end of a copy, and says whether that decides the fork.</summary>
    public bool Note(in Journey copy, Outcome outcome)
    {
        Copies[copy.Branch] = None;
        if (Outcome != Outcome.None)
        {
            return false;
        }

        bool decides =
            outcome == Outcome.Served
                ? ++served == plan.Fork.Needed
                : outcome != Outcome.SentAway && ++failed > Copies.Length - plan.Fork.Needed;
        Times = decides || copy.Served > Times.Served ? (copy.Served, copy.Delay, copy.Service) : Times;
        Outcome = decides ? outcome : Outcome.None;
        return decides;
    }
}
