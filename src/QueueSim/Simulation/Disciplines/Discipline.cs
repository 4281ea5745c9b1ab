using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

/// <summary>An order of service. Register one in the container, and scenarios can name it.</summary>
public abstract class Discipline
{
    /// <summary>The name that scenarios use.</summary>
    public abstract string Name { get; }

    /// <summary>Whether all who are inside share the servers, so that there is no line.</summary>
    internal virtual bool SharesServers => false;

    /// <summary>Makes an empty line. Any random choice must come from the source given.</summary>
    public abstract IWaitingLine CreateLine(IUniformSource random);
}

/// <summary>
/// Says which customer is next. One who abandons stays in the line, and is passed over when its turn comes.
/// Implement one of the two forms of Take.
/// </summary>
public interface IWaitingLine
{
    /// <summary>A customer joins.</summary>
    void Add(Ticket ticket);

    /// <summary>Removes the next customer and gives its <see cref="Ticket.Id"/>. The line is not empty.</summary>
    int Take() => throw new NotSupportedException($"{GetType().Name} must implement one form of {nameof(Take)}.");

    /// <summary>The same, for an order that looks at the clock.</summary>
    int Take(double now) => Take();
}

/// <summary>What a line knows of a customer.</summary>
/// <param name="Id">Stands for the customer while it is in the line.</param>
/// <param name="Order">Rises with each arrival.</param>
/// <param name="Arrival">When it came to the station.</param>
/// <param name="Work">The service that it still needs.</param>
/// <param name="Priority">Its class's priority.</param>
public readonly record struct Ticket(int Id, long Order, double Arrival, double Work, double Priority)
{
    /// <summary>The name of its class.</summary>
    public string Class { get; init; } = "";
}
