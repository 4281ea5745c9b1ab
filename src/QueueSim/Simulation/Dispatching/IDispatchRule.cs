using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Dispatching;

/// <summary>
/// A way to send each arrival to one server's own line. Register one in the container, and scenarios can name it.
/// </summary>
public interface IDispatchRule
{
    /// <summary>The name that scenarios use.</summary>
    string Name { get; }

    /// <summary>Makes a dispatcher for one path, on which all servers start idle.</summary>
    IDispatcher CreateDispatcher(int servers);
}

/// <summary>Chooses servers on one path. Implement one of the two forms of Choose.</summary>
public interface IDispatcher
{
    /// <summary>The index of the server for an arrival. Any random choice must come from the source given.</summary>
    int Choose(IUniformSource random) =>
        throw new NotSupportedException($"{GetType().Name} must implement one form of {nameof(Choose)}.");

    /// <summary>The same, for a rule that looks at the customer's class or the clock.</summary>
    int Choose(Newcomer customer, IUniformSource random) => Choose(random);

    /// <summary>A server's load has changed.</summary>
    /// <param name="server">Its index.</param>
    /// <param name="length">How many wait for it, plus one if it is busy.</param>
    /// <param name="freeAt">When it will have done, or did, all the work that it has been given.</param>
    void Update(int server, int length, double freeAt);
}

/// <summary>A dispatch rule that needs no more than a constructor.</summary>
internal sealed class DispatchRule(string name, Func<int, IDispatcher> create) : IDispatchRule
{
    public static IReadOnlyList<IDispatchRule> BuiltIn { get; } =
    [
        new DispatchRule("random", servers => new RandomDispatcher(servers)),
        new DispatchRule("roundRobin", servers => new RoundRobinDispatcher(servers)),
        new DispatchRule("shortestQueue", servers => new LeastLoadDispatcher(servers, byWork: false)),
        new DispatchRule("powerOfTwo", servers => new PowerOfTwoDispatcher(servers)),
        new DispatchRule("leastWork", servers => new LeastLoadDispatcher(servers, byWork: true)),
    ];

    public string Name => name;

    public IDispatcher CreateDispatcher(int servers) => create(servers);
}
