using System.Runtime.CompilerServices;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>Servers and the customers whom they share: a whole station, or one server with its own line.</summary>
internal abstract class ServerPool(Floor floor)
{
    /// <summary>How many servers are on duty.</summary>
    public int Servers { get; protected set; }

    /// <summary>How many must wait once the free servers have chosen; negative if servers are to spare.</summary>
    public abstract int Overflow { get; }

    public virtual Parts Uses => Parts.None;

    public bool IsUnsettled { get; set; }

    protected Floor Floor { get; } = floor;

    public virtual void Begin(int servers) => (Servers, IsUnsettled) = (servers, false);

    public abstract void Join(ref Customer customer, int id);

    /// <summary>The server of a completed customer comes free.</summary>
    public abstract void Release();

    public abstract void ChangeShift(int servers, bool interrupts);

    /// <summary>Starts the services that can start.</summary>
    public abstract void Settle();

    /// <summary>The service that a customer inside has had so far.</summary>
    public abstract double ServedSoFar(int id);

    /// <summary>Settles now, or once all of this instant has happened.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    protected void Wake()
    {
        if (Floor.IsDeferring)
        {
            Floor.Defer(this);
        }
        else
        {
            Settle();
        }
    }
}
