using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>
/// Whether lines grow without bound. The offered load bounds a station's work from above, and the flow that nothing
/// upstream can turn away bounds it from below. Between the two, only a simulation can tell.
/// </summary>
internal static class StabilityCheck
{
    /// <summary>The features whose effect on a station's work is known here.</summary>
    public const Features ValidFor = Bounding | Features.Blocking | Features.HeldUnits | ModelFeatures.AnyFlows;

    /// <summary>Those with which a limit on every line is enough. A retry waits in no line.</summary>
    private const Features Bounding =
        (
            ModelFeatures.Classic
            | ModelFeatures.AnyPools
            | ModelFeatures.AnyRouting
            | Features.Displacement
            | ModelFeatures.AnyServerRules
        ) & ~(Features.Blocking | Features.HeldUnits);

    /// <summary>A load this close to 1 is 1, but for rounding.</summary>
    private const double Rounding = 1e-12;

    public static void Check(QueueModel model, Findings findings)
    {
        if (
            model.Horizon is not (SteadyState or UntilClose { AtClose: CloseRule.Continue })
            || !LoadFeatures(model).IsWithin(ValidFor)
        )
        {
            return;
        }

        var (traffic, flow, before) = (Traffic.Of(model), new SureFlow(model), findings.ProblemCount);

        // Like clockwork, a server that is never idle can still keep up.
        double limit = model.Horizon is SteadyState && Certainty.NothingIsRandom(model) ? 1 + Rounding : 1 - Rounding;
        foreach (var (index, station) in model.Stations.Index())
        {
            if (
                (station.Timeout is null || station.FinishesAfterTimeout)
                && traffic.Visitors(index).Any(cls => !double.IsFinite(station.MeanWork(cls)))
            )
            {
                findings.Refuse(
                    findings.StationKey(index, "service"),
                    $"The mean service time is infinite, and so is the load of {findings.Station(index)}. "
                        + "Use a law with a mean, or a truncated one."
                );
                continue;
            }

            double work = traffic
                .Visitors(index)
                .Sum(cls =>
                    flow.Rate(cls, index) * (station.LeastWork(cls).Service + station.LeastWork(cls).Besides)
                        is > 0
                            and var part
                        ? part
                        : 0
                );
            double overrun = station.SharesServers() || station.Servers.Interrupts ? 0 : Overrun(model, index);
            double capacity = model.MostWorking(
                station.Servers,
                station.Breakdowns,
                MostWorkDone(station.Servers, overrun)
            );
            if (station.HasOwnServers() && !station.Servers.IsInfinite && work > 0 && !(work < limit * capacity))
            {
                findings.Refuse(findings.StationKey(index, "servers"), Overloaded(model, index, work, findings));
            }
        }

        if (model.Pools.Count > 0 && findings.ProblemCount == before)
        {
            CheckPools(model, flow, limit, findings);
        }

        if (model.Horizon is UntilClose && findings.ProblemCount == 0)
        {
            EmptyingCheck.Check(model, findings);
        }
    }

    public static bool IsSurelyStable(QueueModel model)
    {
        var traffic = Traffic.Of(model);
        int[] used = [.. Enumerable.Range(0, model.Stations.Count).Where(station => traffic.Visitors(station).Any())];
        if (!LoadFeatures(model).IsWithin(ModelFeatures.Classic))
        {
            return HasBoundedLines(model, used);
        }

        var stations = used.Select(station => model.Stations[station]).ToList();
        if (
            used.SelectMany(Steps)
                .Any(next => model.Stations[next].BlocksWhenFull && model.Stations[next].HasFiniteRoom())
        )
        {
            return stations.TrueForAll(station => station.HasFiniteRoom()) && Routing.IsOrdered(used, Steps);
        }

        // With feedback, priorities can starve stations in turn although every load is below 1 (Rybko and Stolyar), and
        // so can FIFO (Bramson).
        bool loadsDecide =
            Routing.IsOrdered(used, station => Steps(station).Where(next => next != station))
            || stations.TrueForAll(station =>
                station.HasBoundedLine() || (station.HasOneLine() && station.SharesServers())
            )
            || (
                model.Classes.Count == 1
                && stations.TrueForAll(station => station.HasOneLine() && Markov.IgnoresSize(station))
            )
            || model.Classes.All(customers => customers.Arrivals is null or PopulationArrivals);
        return loadsDecide && Array.TrueForAll(used, station => KeepsUp(model, station));

        IEnumerable<int> Steps(int station) =>
            traffic.Routes.SelectMany(routing => routing.From(station)).Select(move => move.To.Station);
    }

    /// <summary>
    /// A law that goes by time has its true mean where the stretches' shares are known: when customers come straight
    /// from outside, at a rate that nothing inside can change or fall in step with.
    /// </summary>
    private static Features LoadFeatures(QueueModel model)
    {
        const Features Unknown = Features.Network | Features.Population | Features.Renewal | Features.FiniteHorizon;
        var features = ModelFeatures.Of(model) & ~Features.TraceVolume;
        return features.IsWithin(Features.ByTime | (ModelFeatures.Classic & ~Unknown))
            ? features & ~Features.ByTime
            : features;
    }

    private static bool KeepsUp(QueueModel model, int index)
    {
        var (station, traffic) = (model.Stations[index], Traffic.Of(model));
        int[] staying = [.. traffic.Visitors(index).Where(cls => NeverGivesUp(model, cls, index))];
        if (station.HasBoundedLine() || staying.Length == 0)
        {
            return true;
        }

        // Values in a fixed order can fall in step with the turns, and overload one server.
        bool fallsInStep =
            station.Dispatch == "roundRobin"
            && traffic
                .Visitors(index)
                .Any(cls => station.ByClass[cls].Service.Sequence is not null || model.Classes.Count > 1);

        // In a long first-come-first-served line the impatient are gone before their turn; under another order they may
        // be served first.
        var competing = station.Discipline == "fifo" ? staying : traffic.Visitors(index);
        double work =
            competing.Sum(cls => SureFlow.BusiestRate(model, cls) * traffic.Visits(cls, index) * station.MeanWork(cls))
            * (1 - station.BalkingAt(int.MaxValue));
        return station.HasKnownRules() && !fallsInStep && work < (1 - Rounding) * station.Servers.LongRunCount();
    }

    /// <summary>Whether a class keeps coming and keeps waiting, however long the line is.</summary>
    private static bool NeverGivesUp(QueueModel model, int cls, int station) =>
        model.Stations[station].ByClass[cls].Patience is null && model.Classes[cls].Arrivals is not PopulationArrivals;

    /// <summary>With anything but the classic features, only a limit on every line is known to be enough.</summary>
    private static bool HasBoundedLines(QueueModel model, int[] used) =>
        LoadFeatures(model).IsWithin(Bounding | Features.ByTime)
        && (
            model.Classes.All(customers => customers.Arrivals is null or PopulationArrivals)
            || Array.TrueForAll(used, index =>
                model.Stations[index].HasBoundedLine() || Impatience.ClearsLine(model, index)
            )
        );

    private static void CheckPools(QueueModel model, SureFlow flow, double limit, Findings findings)
    {
        double Capacity(int pool) =>
            MostWorkDone(
                model.Pools[pool].Servers,
                model
                    .Stations.Select(
                        (station, index) =>
                            station.Takes.Units(pool) > 0 ? double.PositiveInfinity
                            : station.PoolsUsed().Contains(pool) ? Overrun(model, index)
                            : 0
                    )
                    .Max()
            );
        var (load, pools) = PoolLoad.Of(model, flow.Rate, flow.Held, pool =>
            model.MostWorking(model.Pools[pool].Servers, model.Pools[pool].Breakdowns, Capacity(pool))
        );
        if (load >= limit)
        {
            var users = model
                .Stations.Where(station => station.PoolsUsed().Intersect(pools).Any())
                .Select(station => station.Name);
            findings.Refuse(
                findings.PoolKey(pools[0], "servers"),
                $"The load of {(pools.Length > 1 ? "the pools" : "pool")} "
                    + $"{Findings.Names(pools.Select(pool => model.Pools[pool].Name))} "
                    + $"is at least {Findings.Number(load)}, however the "
                    + $"work{(findings.HasNamedStations ? $" of {Findings.Names(users)}" : "")} is shared out, "
                    + "so the lines grow without bound. Add servers, lower the arrival rates or the service times, "
                    + "limit the lines with capacity or patience, or "
                    + (
                        model.Horizon is SteadyState
                            ? "give a finite horizon, such as {\"time\": 100}."
                            : "use \"drain\"."
                    )
            );
        }
    }

    /// <summary>Units that stay past their shift add to its hours: each by at most the overrun, on average.</summary>
    private static double MostWorkDone(Servers servers, double overrun)
    {
        if (
            servers.Period is not { } period
            || servers.IsEverInfinite
            || (servers.Interrupts && double.IsFinite(overrun))
        )
        {
            return servers.LongRunCount();
        }

        double leaving = servers
            .Counts.Select((count, i) => Math.Max(0.0, count - servers.Counts[(i + 1) % servers.Counts.Count]))
            .Sum();
        return Math.Min(servers.Most, servers.LongRunCount() + (leaving > 0 ? leaving * overrun / period : 0));
    }

    /// <summary>What is left of a station's work in hand is on average at most E S² / E S (Lorden's bound).</summary>
    private static double Overrun(QueueModel model, int index)
    {
        var station = model.Stations[index];
        double slowest = station.HasOwnServers() ? 1 : station.ServedBy.Min(model.SpeedOf);
        if (model.HasStages(station))
        {
            return double.PositiveInfinity;
        }

        return Traffic.Of(model).Visitors(index).Select(cls => Of(station.ByClass[cls].Service)).Append(0).Max()
                / slowest
            + Of(station.WrapUp);

        static double Of(Law? law) =>
            law?.Distribution is { Mean: > 0 } time
                ? time.TailIndex > 2
                    ? time.Moment(2) / time.Mean
                    : double.PositiveInfinity
                : 0;
    }

    private static string Overloaded(QueueModel model, int index, double work, Findings findings)
    {
        var station = model.Stations[index];
        double onDuty = station.Servers.LongRunCount(),
            load = work / model.MostWorking(station.Servers, station.Breakdowns, onDuty);
        bool isThinned = load < (1 - 1e-9) * Traffic.Of(model).Load(index);
        string when =
            model.Classes.Any(customers => customers.Arrivals is PoissonArrivals { RateFactor: not null })
                ? " under the largest rateFactor"
            : station.Breakdowns is not null ? " of what its breakdowns leave"
            : station.Retry is { IsEndless: true } ? ", since all retry until they are served"
            : isThinned ? " even without those who may balk, abandon or be lost"
            : "";
        string servers =
            station.Breakdowns is not null ? "Add servers, repair them sooner, lower"
            : double.IsFinite(work)
                ? $"Use at least {Findings.Number(Math.Floor(work * (1 + Rounding)) + 1)} "
                    + $"servers{(station.Servers.HasShifts ? " on average" : "")}, lower"
            : "Lower";
        string limit =
            station.Retry is { IsEndless: true } ? "limit the attempts, "
            : station.HasFiniteRoom() ? ""
            : "limit the line with capacity or patience, ";
        return $"The load of {findings.Station(index)} is {Findings.Number(load)}{when}: "
            + "work comes at least as fast as the servers can do it, so the line grows without bound and "
            + (
                model.Horizon is SteadyState
                    ? $"there is no steady state. {servers} the arrival rate or the service time, {limit}or "
                        + $"give a finite horizon, such as {{\"time\": 100}}."
                    : "may never empty, which atClose \"continue\" waits for. "
                        + $"{servers} the arrival rate, {limit}or use \"drain\"."
            );
    }
}
