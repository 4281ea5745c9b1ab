using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Dispatching;

namespace QueueSim.Simulation.Stations;

/// <summary>Keeps a dispatcher told of each server's load, at a station where each server has its own line.</summary>
internal sealed class SeparateLines(PathContext context, IDispatchRule rule, IUniformSource random, int servers)
{
    private readonly int[] lengths = new int[servers];
    private readonly double[] freeAt = new double[servers];
    private readonly ClockUse clock = ClockUse.Of(rule);
    private IDispatcher dispatcher = rule.CreateDispatcher(servers);

    /// <summary>How many wait in all the lines together.</summary>
    public int Waiting { get; private set; }

    public void Begin()
    {
        Array.Clear(lengths);
        Array.Clear(freeAt);
        (dispatcher, Waiting) = (rule.CreateDispatcher(servers), 0);
    }

    public int Choose(int customerClass) =>
        dispatcher.Choose(
            new()
            {
                Class = context.ClassNames[customerClass],
                Now = context.Now,
                Clock = clock,
            },
            random
        )
            is var server
        && (uint)server < (uint)servers
            ? server
            : throw new InvalidOperationException(
                $"The dispatch rule \"{rule.Name}\" chose a server that does not exist."
            );

    public int LengthOf(int server) => lengths[server];

    /// <summary>The first of the longest lines.</summary>
    public int Longest()
    {
        int longest = 0;
        for (int server = 1; server < servers; server++)
        {
            longest = lengths[server] > lengths[longest] ? server : longest;
        }

        return longest;
    }

    public void Joined(int server, double work)
    {
        freeAt[server] = Math.Max(freeAt[server], context.Now);
        Update(server, 1, work);
    }

    /// <summary>A line has grown or shrunk, and its server has gained or lost work.</summary>
    public void Update(int server, int customers, double work)
    {
        Waiting += Math.Max(lengths[server] + customers - 1, 0) - Math.Max(lengths[server] - 1, 0);
        dispatcher.Update(server, lengths[server] += customers, freeAt[server] += work);
    }
}
