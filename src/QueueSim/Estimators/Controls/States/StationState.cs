using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.States;

/// <summary>The surprises that count as they are, because a measure counts those very events.</summary>
internal enum Direct
{
    Joins,
    JoinsToWait,
    Losses,
    HangUps,
    Services,
    Squares,
}

/// <summary>
/// Follows one station's changes in the state vector, and adds the surprises of its services and routes.
/// </summary>
internal sealed class StationState
{
    public const int DirectKinds = 6;

    private readonly StateTracker path;
    private readonly StateVector state;
    private readonly Station station;
    private readonly Cell[] cells;
    private readonly Disclosure disclosure;
    private readonly LawSurprises[] services;
    private readonly LawSurprises[][] stretches;
    private readonly LawSurprises wrapUp;
    private readonly double[] means;
    private readonly double meanWrapUp;
    private readonly Route[][] routes;
    private readonly (int Pool, double Speed, bool IsOpen)[] skills;
    private readonly int[] claims,
        byPriority;
    private readonly bool shares;
    private readonly Chance route;
    private double onDuty,
        busy,
        inside,
        waiting,
        speed;

    public StationState(QueueModel model, int index, StateLayout layout, StateTracker path)
    {
        (this.path, state, station, cells) = (path, path.State, model.Stations[index], layout.Cells[index]);
        (disclosure, shares) = (StationView.DisclosureAt(model, station), station.SharesServers());
        services = [.. station.ByClass.Select(treatment => LawSurprises.Of(treatment.Service))];
        stretches =
        [
            .. station.ByClass.Select(treatment =>
                treatment.Service.Parts.Select(part => LawSurprises.Of(part.Law)).ToArray()
            ),
        ];
        means = [.. station.ByClass.Select(treatment => StateLayout.Typical(treatment.Service))];
        (wrapUp, meanWrapUp) = (LawSurprises.Of(station.WrapUp), StateLayout.Typical(station.WrapUp));
        routes =
        [
            .. station.ByClass.Select(
                (treatment, each) =>
                    treatment
                        .Next.GroupBy(route => route.Station, route => route.Probability)
                        .Select(to => new Route(to.Key, to.Sum()))
                        .Where(route =>
                            route.Probability < 1 - 1e-9 && StationView.RoutesByChance(model, station, each)
                        )
                        .ToArray()
            ),
        ];
        skills = [.. station.ServedBy.Select(skill => (skill.Pool, model.SpeedOf(skill), skill.After == 0))];
        claims = [.. station.Needs.Concat(station.Takes).Select(claim => claim.Pool)];
        byPriority = [.. Enumerable.Range(0, cells.Length).OrderBy(each => model.Classes[each].Priority)];
        (Waiting, route) = (new double[cells.Length], new(state));
    }

    /// <summary>By class.</summary>
    public double[] Waiting { get; }

    public double Inside => inside;

    /// <summary>Counts its changes, and those of its pools, so that a guess can tell when it is out of date.</summary>
    public long Version { get; set; }

    public void Begin()
    {
        Array.Clear(Waiting);
        (onDuty, busy, inside, waiting, speed) = (station.Servers.Counts[0], 0, 0, 0, 1);
    }

    /// <summary>Guesses what the arrival of a class would do, if it brought so much service.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void GuessArrival(Chance chance, int customerClass, double service, bool isRare)
    {
        var cell = cells[customerClass];
        int skill = -1;
        bool starts = waiting < 0.5 && (skills.Length > 0 ? (skill = FreeSkill()) >= 0 : busy < onDuty - 0.5);
        foreach (int pool in claims)
        {
            starts &= path.Free[pool] > 0;
        }

        bool isFull = inside >= station.Capacity || (!starts && waiting >= station.WaitingRoom - 0.5);
        double joins =
            isFull && !station.BlocksWhenFull ? 0
            : station.Balking.Count > 0 ? 1 - station.Balking[Math.Min((int)inside, station.Balking.Count - 1)]
            : 1;
        (chance.Direct, chance.Share, chance.Waits, chance.Version) = (cell.Direct, joins, starts ? 0 : joins, Version);
        if (joins > 0 && !isRare)
        {
            var jump = chance.Jump;
            jump.Add(cell.Inside, 1);
            jump.Add(starts ? (skill >= 0 ? path.Layout.Pools[skills[skill].Pool] : []) : cell.Waiting, 1);
            jump.Add(cell.Work, (starts && skill >= 0 ? service / skills[skill].Speed : service) + meanWrapUp);
            state.AddBends(jump);
        }
    }

    public void GuessHangUp(Chance chance, int customerClass)
    {
        var (cell, jump) = (cells[customerClass], chance.Jump);
        (chance.Direct, chance.Share, chance.IsHangUp, chance.Version) = (cell.Direct, 1, true, Version);
        jump.Add(cell.Inside, -1);
        jump.Add(cell.Waiting, -1);
        jump.Add(path.Layout.BetweenTries, station.Retry?.Probability ?? 0);
        jump.Add(cell.Work, -means[customerClass] - meanWrapUp);
        state.AddBends(jump);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(in Change change)
    {
        var (kind, each) = (change.Kind, change.Class);
        var cell = cells[each];
        Version++;
        if (disclosure == Disclosure.AtStart && ApplyCommon(change, cell))
        {
            return;
        }

        int joined = change.Step(ChangeKinds.Joined, ChangeKinds.Left);
        double serving = change.ServingStep;

        // One who has been served, and may be blocked, is not waiting.
        bool isServed =
            !shares && disclosure != Disclosure.Never && ((kind & ChangeKinds.Completed) != 0 || IsDismissal(kind));
        Count(cell, each, joined, isServed ? 0 : joined - serving);
        busy += change.BusyStep;
        if (kind == ChangeKinds.Shift)
        {
            onDuty = change.Amount;
        }
        else if (kind == ChangeKinds.PoolUnits)
        {
            // A start takes its server last.
            foreach (var skill in skills)
            {
                speed = skill.Pool == change.Pool ? skill.Speed : speed;
            }
        }
        else if (disclosure == Disclosure.Never)
        {
            state.Move(cell.Work, joined * (means[each] + meanWrapUp));
        }
        else
        {
            FollowWork(change, cell, joined, serving);
        }

        if ((kind & ChangeKinds.Completed) != 0)
        {
            AddRoutes(each, change.Amount);
        }
    }

    /// <summary>The four changes of a plain visit, where a service is disclosed at its start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ApplyCommon(in Change change, Cell cell)
    {
        int each = change.Class;
        switch (change.Kind & ~ChangeKinds.FromOutside)
        {
            case ChangeKinds.Joined:
                Count(cell, each, 1, 1);
                state.Move(cell.Work, means[each] + meanWrapUp);
                return true;
            case ChangeKinds.Started:
                Count(cell, each, 0, -1);
                busy++;
                state.Move(cell.Work, skills.Length > 0 ? means[each] / speed - means[each] : 0);
                Disclose(cell, services[each], change.Amount * speed, means[each], skills.Length > 0 ? 1 / speed : 1);
                state.Drain(cell.Work, 1);
                return true;
            case ChangeKinds.Completed | ChangeKinds.Stopped:
                state.Drain(cell.Work, -1);
                AddRoutes(each, change.Amount);
                return true;
            case ChangeKinds.Left | ChangeKinds.Released:
                Count(cell, each, -1, 0);
                busy--;
                return true;
            default:
                return false;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(Cell cell, int customerClass, int joined, double queued)
    {
        if (joined != 0)
        {
            inside += joined;
            state.Move(cell.Inside, joined);
        }

        if (queued != 0)
        {
            (waiting, Waiting[customerClass]) = (waiting + queued, Waiting[customerClass] + queued);
            state.Move(cell.Waiting, queued);
        }
    }

    private static bool IsDismissal(ChangeKinds kind) =>
        (kind & (ChangeKinds.Left | ChangeKinds.Abandoned | ChangeKinds.Lost)) == ChangeKinds.Left;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FollowWork(in Change change, Cell cell, int joined, double serving)
    {
        var (kind, each) = (change.Kind, change.Class);
        bool isKnown = disclosure == Disclosure.AtJoin;
        if (joined > 0)
        {
            state.Move(cell.Work, means[each] + meanWrapUp);
            if (isKnown)
            {
                var schedule = station.ByClass[each].Service.ByTime;
                var law = schedule is null ? services[each] : stretches[each][schedule.StretchAt(change.Time)];
                double mean = law.HasPlain > 0 ? law.Mean : means[each];
                state.Move(cell.Work, mean - means[each]);
                Disclose(cell, law, change.Amount, mean, 1);
            }
        }
        else if (joined < 0 && !IsDismissal(kind))
        {
            state.Move(cell.Work, -(isKnown ? change.Amount : means[each]) - meanWrapUp);
        }
        else if (kind == ChangeKinds.WrapUpDrawn)
        {
            Disclose(cell, wrapUp, change.Amount, meanWrapUp, 1);
        }

        double working =
            serving
            + (
                kind == ChangeKinds.WrapUpDrawn ? 1
                : kind == ChangeKinds.Released ? -1
                : 0
            );
        if (working != 0)
        {
            state.Drain(cell.Work, working);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Disclose(Cell cell, in LawSurprises law, double draw, double mean, double scale)
    {
        var (excess, square) = path.AddDraw(law, draw, cell.Work, scale);
        path.AddDirect(cell, Direct.Services, scale * excess);
        path.AddDirect(cell, Direct.Squares, scale * scale * square);
        state.Move(cell.Work, scale * (draw - mean));
    }

    /// <summary>The routes are weighed as if the customer had gone, and the next in line had started.</summary>
    private void AddRoutes(int customerClass, double taken)
    {
        if (routes[customerClass].Length == 0 || !path.IsCounting)
        {
            return;
        }

        int next = 0;
        while (next < byPriority.Length && Waiting[byPriority[next]] < 0.5)
        {
            next++;
        }

        Term[] inLine = next < byPriority.Length ? cells[byPriority[next]].Waiting : [];
        state.Move(cells[customerClass].Inside, -1);
        state.Move(inLine, -1);
        state.Freeze();
        foreach (var (to, chance) in routes[customerClass])
        {
            var station = path.Stations[to];
            station.GuessArrival(route, customerClass, station.means[customerClass], chance < LawSurprises.RareShare);
            state.Gather(route, (taken == to ? 1 : 0) - chance, 0);
            path.Settle(route);
        }

        state.Move(cells[customerClass].Inside, 1);
        state.Move(inLine, 1);
    }

    private int FreeSkill()
    {
        for (int skill = 0; skill < skills.Length; skill++)
        {
            if (skills[skill].IsOpen && path.Free[skills[skill].Pool] > 0)
            {
                return skill;
            }
        }

        return -1;
    }
}
