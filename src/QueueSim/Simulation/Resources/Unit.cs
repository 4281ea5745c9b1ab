namespace QueueSim.Simulation.Resources;

/// <summary>One server of a <see cref="Crew"/>.</summary>
internal sealed class Unit
{
    public Unit(Crew crew, int index) => (Crew, Index, Node) = (crew, index, new(this));

    public Crew Crew { get; }

    public int Index { get; }

    /// <summary>Its place among the free ones.</summary>
    public LinkedListNode<Unit> Node { get; }

    public Duty Duty { get; set; }

    public bool IsBroken { get; set; }

    /// <summary>The station and the class for which it is held; null while it is not.</summary>
    public (int Station, int Class)? HeldFor { get; set; }

    /// <summary>The service that stops while it is broken.</summary>
    public IHaltable? Work { get; set; }

    /// <summary>Whether that service is under way.</summary>
    public bool IsServing { get; set; }

    /// <summary>The class for which it is set up; null if it has served none.</summary>
    public int? LastClass { get; set; }
}

internal enum Duty
{
    Off,
    Starting,
    On,
}

/// <summary>Work that waits while any of its units is broken.</summary>
internal interface IHaltable
{
    /// <summary>The number of its units that are broken has changed by a step.</summary>
    void Halt(int step);

    /// <summary>The units of a pool that it keeps for as long as it waits.</summary>
    int Keeps(SharedPool pool);
}
