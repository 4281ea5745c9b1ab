using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Observing;

/// <summary>
/// Reads paths as they pass and keeps sums, never customers. The sums are collected and cleared at the end of each
/// replication, or of each stretch of a steady-state chain. An observer serves one thread.
/// </summary>
/// <param name="columns">How many sums it keeps for each path.</param>
public abstract class Observer(int columns)
{
    /// <summary>
    /// Each sum is kept in this many parts: one for each path of a recursion, or all for the calendar's one path.
    /// </summary>
    internal const int Lanes = 8;

    /// <summary>How many sums it keeps for each path.</summary>
    public int Columns { get; } = columns;

    /// <summary>The index of the station whose visits it reads, or null for customers' whole stays.</summary>
    public virtual int? Station => null;

    /// <summary>Whether it reads <see cref="VisitBlock"/>s.</summary>
    public virtual bool ReadsVisits => true;

    /// <summary>Whether it reads every <see cref="Change"/> of state. Only the event calendar gives these.</summary>
    public virtual bool ReadsChanges => false;

    /// <summary>Whether it needs <see cref="ChangeKinds.Arrived"/> among those changes.</summary>
    internal virtual bool ReadsArrivals => false;

    /// <summary>Whether it reads the work that each arrival finds, which costs a recursion extra.</summary>
    internal virtual bool ReadsWork => false;

    /// <summary>
    /// Whether the calendar must hand over each visit as it ends, so that those of different stations come in order.
    /// </summary>
    internal virtual bool ReadsAtOnce => false;

    /// <summary>
    /// For controls: about how many customers a row of their regression should hold, or 0 for a whole replication or
    /// stretch. Replications are then paused after each row.
    /// </summary>
    internal virtual int RowLength => 0;

    /// <summary>
    /// For controls: how many of the last columns only serve the regression, and need not have mean zero.
    /// </summary>
    internal virtual int Covariates => 0;

    /// <summary>For controls: whether they are known only of a whole replication, and not of its rows.</summary>
    internal virtual bool IsOfWholePaths => false;

    /// <summary>For controls: roughly what they add to the engine's time, as a multiple of it.</summary>
    internal virtual double Cost => 0;

    internal double[] Sums { get; } = new double[columns * Lanes];

    /// <summary>New paths begin, at time 0.</summary>
    public virtual void Begin(PathGroup paths) { }

    /// <summary>Visits have ended. None are given during a warm-up.</summary>
    public virtual void Read(VisitBlock visits, PathGroup paths) { }

    /// <summary>The state has changed, in order of time. These are given during a warm-up too.</summary>
    public virtual void Read(ReadOnlySpan<Change> changes, PathGroup paths) { }

    /// <summary>A replication, a warm-up or a stretch has ended, and the sums are about to be collected.</summary>
    public virtual void Finish(PathGroup paths) { }

    /// <summary>Brings the sums up to date within a replication. They are read, and not cleared.</summary>
    internal virtual void Pause(PathGroup paths) { }

    /// <summary>For controls: the columns that serve the whole measure, or one of its windows.</summary>
    internal virtual IEnumerable<int> ColumnsFor(int? window) => Enumerable.Range(0, window is null ? Columns : 0);

    /// <summary>
    /// Adds to a sum of the path to which an entry belongs. The entry is an index into a block, or into the paths.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Add(int column, int entry, double value) => Sums[column * Lanes + (entry & (Lanes - 1))] += value;
}
