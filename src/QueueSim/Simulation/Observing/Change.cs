using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Observing;

/// <summary>Something that happened on the event calendar.</summary>
/// <param name="Time">When.</param>
/// <param name="Amount">The customer's service time, unless the kind says otherwise.</param>
/// <param name="Kind">What; several things may happen at once.</param>
/// <param name="Station">The index of the station.</param>
/// <param name="Class">The index of the customer's class.</param>
public readonly record struct Change(double Time, double Amount, ChangeKinds Kind, int Station, int Class)
{
    private readonly short pool;

    /// <summary>The index of the pool, for the kinds that are about one.</summary>
    public int Pool
    {
        get => pool;
        init => pool = (short)value;
    }

    /// <summary>The index of the class that the customer arrived as, where the number who wait changes.</summary>
    internal short FirstClass { get; init; }

    /// <summary>Whether it is about a pool's units.</summary>
    internal bool IsOfPool => Kind is ChangeKinds.PoolUnits or ChangeKinds.PoolShift or ChangeKinds.PoolOutage;

    /// <summary>By how much it moves a count that one kind raises and another lowers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Step(ChangeKinds up, ChangeKinds down) => ((Kind & up) != 0 ? 1 : 0) - ((Kind & down) != 0 ? 1 : 0);

    /// <summary>By how much it moves the number of its class who are being served.</summary>
    public double ServingStep
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Kind == ChangeKinds.ShareChanged
                ? Amount
                : Step(ChangeKinds.Started | ChangeKinds.Serving, ChangeKinds.Stopped);
    }

    /// <summary>By how much it moves the number of servers that its class holds, for service or after it.</summary>
    public double BusyStep
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            Kind == ChangeKinds.ShareChanged
                ? Amount
                : Step(ChangeKinds.Started | ChangeKinds.Seized, ChangeKinds.Released);
    }
}

/// <summary>The things that can happen at a station.</summary>
[Flags]
public enum ChangeKinds
{
    /// <summary>Nothing.</summary>
    None = 0,

    /// <summary>A customer came in.</summary>
    Joined = 1 << 0,

    /// <summary>A customer was turned away, or balked. With <see cref="Left"/>: it was pushed out.</summary>
    Lost = 1 << 1,

    /// <summary>With either of those: it came from outside, not from a station.</summary>
    FromOutside = 1 << 2,

    /// <summary>A customer went out.</summary>
    Left = 1 << 3,

    /// <summary>With that: it ran out of patience.</summary>
    Abandoned = 1 << 4,

    /// <summary>A service started or resumed, and took a server. Processor sharing reports none.</summary>
    Started = 1 << 5,

    /// <summary>A service ended or was interrupted. Processor sharing reports none.</summary>
    Stopped = 1 << 6,

    /// <summary>A server came free. Processor sharing reports none.</summary>
    Released = 1 << 7,

    /// <summary>
    /// A service was completed. The amount is the index of the next station, -1 for none, or NaN if that is yet to be
    /// picked.
    /// </summary>
    Completed = 1 << 8,

    /// <summary>The number of servers on duty became the amount.</summary>
    Shift = 1 << 9,

    /// <summary>The amount was drawn for the gap before a class's next arrival.</summary>
    GapDrawn = 1 << 10,

    /// <summary>The amount was drawn for the size of a class's next batch.</summary>
    BatchDrawn = 1 << 11,

    /// <summary>The amount was drawn for a waiting customer's patience.</summary>
    PatienceDrawn = 1 << 12,

    /// <summary>The amount was drawn for a server's wrap-up.</summary>
    WrapUpDrawn = 1 << 13,

    /// <summary>
    /// Under processor sharing, the servers at work for a class changed by the amount, which may be a fraction.
    /// </summary>
    ShareChanged = 1 << 14,

    /// <summary>The units of a pool that a class holds changed by the amount.</summary>
    PoolUnits = 1 << 15,

    /// <summary>The number of a pool's units on duty became the amount. It is about no station.</summary>
    PoolShift = 1 << 16,

    /// <summary>
    /// A server became busy. Where services come in stages, this and <see cref="Serving"/> stand for
    /// <see cref="Started"/>, since they need not happen together.
    /// </summary>
    Seized = 1 << 17,

    /// <summary>There: a customer's service started or resumed.</summary>
    Serving = 1 << 18,

    /// <summary>The number of a station's servers that are on duty and broken changed by the amount.</summary>
    Outage = 1 << 19,

    /// <summary>The same for a pool. It is about no station.</summary>
    PoolOutage = 1 << 20,

    /// <summary>
    /// The number who are between two tries changed by the amount. The station is the one that failed.
    /// </summary>
    BetweenTries = 1 << 21,

    /// <summary>
    /// A customer is about to come from outside. Only some built-in controls ask for this, so do not rely on it.
    /// </summary>
    Arrived = 1 << 22,
}
