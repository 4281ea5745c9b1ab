using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// Follows a path's changes. Poisson arrivals and exponential hang-ups are clocks: from one change to the next, the
/// surprise is whether one rang, less its rate times the time. Every other law is a surprise when its draw is
/// disclosed.
/// </summary>
internal sealed class StateTracker
{
    private readonly QueueModel model;
    private readonly StateLayout layout;
    private readonly ArrivalClock[] clocks;
    private readonly ArrivalGaps?[] gaps;
    private readonly (int Station, int Class, double Rate, Chance Chance)[] hangUps;
    private readonly StationState[][] users;
    private readonly double[] onDuty;
    private readonly double close,
        lastArrival;
    private double now,
        elapsed,
        arrived;

    public StateTracker(QueueModel model, StateLayout layout)
    {
        (this.model, this.layout, close) = (model, layout, model.Horizon.Close);
        lastArrival = (model.Horizon as FirstCustomers)?.Count ?? double.PositiveInfinity;
        double most = model.AllServers().Max(servers => servers.MostFinite);
        State = new(layout, LawSurprises.CapFor(model, most + 1));
        (Free, onDuty) = (new double[model.Pools.Count], new double[model.Pools.Count]);
        Directs = new double[layout.DirectSets * StationState.DirectKinds];
        Stations = [.. model.Stations.Select((_, index) => new StationState(model, index, layout, this))];
        clocks = ArrivalClock.Of(model, layout, this);
        gaps =
        [
            .. layout.Gaps.Select(
                (terms, each) => terms.Length > 0 ? new ArrivalGaps(model, layout, this, each) : null
            ),
        ];
        users =
        [
            .. model.Pools.Select(
                (_, pool) => Stations.Where((_, at) => model.Stations[at].PoolsUsed().Contains(pool)).ToArray()
            ),
        ];
        hangUps =
        [
            .. from index in Enumerable.Range(0, model.Stations.Count)
            where StationView.CountsImpatient(model, model.Stations[index])
            from each in Enumerable.Range(0, model.Classes.Count)
            let patience = model.Stations[index].ByClass[each].Patience
            where patience is not null && Markov.IsExponential(patience)
            select (index, each, 1 / patience.Distribution.Mean, new Chance(State)),
        ];
    }

    /// <summary>In a warm-up only the state is followed.</summary>
    public bool IsCounting { get; set; }

    public StateVector State { get; }

    public StationState[] Stations { get; }

    /// <summary>The units that each pool has to spare.</summary>
    public double[] Free { get; }

    public StateLayout Layout => layout;

    /// <summary>The sums of the unweighted surprises.</summary>
    public double[] Directs { get; }

    public void Begin(PathGroup paths)
    {
        State.Begin();
        Array.Clear(Directs);
        Array.ForEach(clocks, clock => clock.Begin());
        Array.ForEach(gaps, each => each?.Begin());
        Array.ForEach(Stations, station => station.Begin());
        for (int pool = 0; pool < Free.Length; pool++)
        {
            Free[pool] = onDuty[pool] = model.Pools[pool].Servers.Counts[0];
        }

        (now, arrived) = (0, -paths.Inherited);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<Change> changes, PathGroup paths)
    {
        foreach (ref readonly var change in changes)
        {
            var kind = change.Kind;
            if (change.Time > now)
            {
                Advance(change.Time, paths);
            }

            if ((kind & (ChangeKinds.Arrived | ChangeKinds.Abandoned)) != 0 && IsCounting)
            {
                Ring(change);
            }

            if ((kind & (ChangeKinds.Arrived | ChangeKinds.GapDrawn | ChangeKinds.BatchDrawn)) != 0)
            {
                arrived += kind == ChangeKinds.Arrived ? 1 : 0;
                gaps[change.Class]?.Apply(change);
            }
            else if (kind == ChangeKinds.BetweenTries)
            {
                State.Move(layout.BetweenTries, change.Amount);
            }
            else if (kind == ChangeKinds.PoolOutage)
            {
                Free[change.Pool] -= change.Amount;
            }
            else if (kind == ChangeKinds.PoolShift)
            {
                (Free[change.Pool], onDuty[change.Pool]) = (
                    Free[change.Pool] + change.Amount - onDuty[change.Pool],
                    change.Amount
                );
            }
            else
            {
                if (kind == ChangeKinds.PoolUnits)
                {
                    Free[change.Pool] -= change.Amount;
                    State.Move(layout.Pools[change.Pool], change.Amount);

                    // A guess asks only whether a pool has a unit to spare.
                    bool turns = Free[change.Pool] > 0 != Free[change.Pool] + change.Amount > 0;
                    foreach (var user in turns ? users[change.Pool] : [])
                    {
                        user.Version++;
                    }
                }

                // A repairer is held for no customer.
                if (change is { Station: >= 0, Class: >= 0 })
                {
                    Stations[change.Station].Apply(change);
                }
            }
        }
    }

    /// <summary>Brings the state and all sums up to a time.</summary>
    public void AdvanceTo(double time, PathGroup paths)
    {
        Advance(Math.Max(time, now), paths);
        State.Refresh();
        Array.ForEach(clocks, clock => clock.Settle());
        foreach (var (_, _, _, chance) in hangUps)
        {
            Settle(chance);
            chance.Version = -1;
        }
    }

    /// <summary>Adds up what an event has gathered under its present guess.</summary>
    public void Settle(Chance chance)
    {
        var directs = Directs.AsSpan(chance.Direct * StationState.DirectKinds);
        double surprise = chance.Surprise;
        directs[(int)(chance.IsHangUp ? Direct.HangUps : Direct.Joins)] += surprise;
        directs[(int)Direct.JoinsToWait] += chance.Waits * surprise;
        directs[(int)Direct.Losses] += (1 - chance.Share) * surprise;
        State.Settle(chance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddDirect(Cell cell, Direct kind, double surprise) =>
        Directs[cell.Direct * StationState.DirectKinds + (int)kind] += surprise;

    /// <summary>Adds the surprises of a draw that moves a quantity by a multiple of itself, and gives them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Excess, double Square) AddDraw(in LawSurprises law, double draw, Term[] terms, double scale)
    {
        double excess = law.HasPlain * (draw - law.Mean),
            square = law.HasSquare * (excess * excess - law.Deviation * law.Deviation);
        if (IsCounting && law is { HasPlain: > 0, IsPlainLopsided: false })
        {
            State.AddDraw(terms, scale, law, excess, law.IsSquareLopsided ? 0 : square);
        }

        return (excess, square);
    }

    /// <summary>Runs the clocks up to a change, with the state as it was after the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(double time, PathGroup paths)
    {
        elapsed = time - now;
        if (IsCounting)
        {
            RunClocks(time, paths);
        }

        State.Drift(elapsed);
        now = time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunClocks(double time, PathGroup paths)
    {
        State.Freeze();
        for (int clock = 0; clock < clocks.Length && now < close && arrived < lastArrival; clock++)
        {
            clocks[clock].Run(now, double.MinNative(time, close), paths[0]);
        }

        foreach (var (index, each, rate, chance) in hangUps)
        {
            if (Stations[index] is var station && station.Waiting[each] > 0)
            {
                if (chance.Version != station.Version)
                {
                    Settle(chance);
                    station.GuessHangUp(chance, each);
                }

                double expected = rate * station.Waiting[each] * elapsed;
                State.Gather(chance, -expected, -expected * elapsed / 2);
            }
        }
    }

    private void Ring(in Change change)
    {
        // The initial customers are not the process's, nor are any after the close.
        bool arrives = change.Kind == ChangeKinds.Arrived;
        foreach (var clock in arrives && now > 0 && now < close ? clocks : [])
        {
            clock.Ring(change.Class);
        }

        foreach (var (index, each, _, chance) in arrives ? [] : hangUps)
        {
            if (index == change.Station && each == change.Class)
            {
                State.Gather(chance, 1, elapsed);
            }
        }
    }
}
