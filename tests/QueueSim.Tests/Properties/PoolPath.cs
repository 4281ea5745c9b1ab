using QueueSim.Model;
using QueueSim.Simulation;

namespace QueueSim.Tests.Properties;

/// <summary>Who held which pool's units in one replication, rebuilt from the trace alone.</summary>
internal sealed class PoolPath
{
    private const double Rounding = 1e-7;

    private readonly QueueModel model;
    private readonly IReadOnlyList<TraceRow> trace;

    // A resource is a pool, or a station for its own servers.
    private readonly List<(string Resource, int Count, double From, double To)> spells = [];

    public PoolPath(QueueModel model, IReadOnlyList<TraceRow> trace)
    {
        (this.model, this.trace) = (model, trace);
        foreach (TraceRow[] stay in trace.GroupBy(row => row.Customer, (_, rows) => rows.ToArray()))
        {
            foreach (var (index, row) in stay.Index().Where(each => each.Item.Start is not null))
            {
                var (station, start) = (StationOf(row), row.Start!.Value);
                double wrapUp = row.Outcome == Outcome.Served ? station.WrapUp?.Distribution.Minimum ?? 0 : 0;
                spells.Add((row.Pool ?? station.Name, 1, start, row.Departure + wrapUp));
                spells.AddRange(
                    station.Needs.Select(need => (model.Pools[need.Pool].Name, need.Count, start, ServiceEnd(row)))
                );
                foreach (var (pool, count) in station.Takes)
                {
                    var release = stay[index..]
                        .FirstOrDefault(later =>
                            later.Outcome is Outcome.Served or Outcome.SentAway
                            && later.Start is not null
                            && StationOf(later).Releases.Contains(pool)
                        );
                    spells.Add(
                        (
                            model.Pools[pool].Name,
                            count,
                            start,
                            release is null ? stay[^1].Departure : ServiceEnd(release)
                        )
                    );
                }
            }
        }
    }

    /// <summary>Whether the trace shows all that is held: no service is paused, and no time is hidden.</summary>
    public static bool CanRebuild(QueueModel model) =>
        model.Horizon is not UntilClose { AtClose: CloseRule.Continue }
        && model.Stations.All(station =>
            (!station.UsesPools() && station.Releases.Count == 0)
            || (
                station.WrapUp is null or { IsConstant: true }
                && QueueSim.Theory.StationFacts.NeverPauses(model, station)
            )
        );

    public void AssertNoUnitIsHeldTwice()
    {
        foreach (var pool in model.Pools)
        {
            // Those who stay after their shift may outnumber the count, but then nobody takes a unit.
            var overfull = spells.Where(spell =>
                spell.Resource == pool.Name
                && spell.To > spell.From + 2 * Rounding
                && Free(pool.Name, pool.Servers, spell.From + Rounding) < 0
            );
            Assert.That(overfull, Is.Empty, $"{pool.Name} gives out a unit that it lacks");
        }
    }

    public void AssertNoHeadWaitsForWhatIsFree()
    {
        foreach (var station in model.Stations.Where(station => station.UsesPools()))
        {
            foreach (double time in Middles())
            {
                var waiting = trace
                    .Where(row =>
                        row.Station == station.Name && row.Arrival < time && time < (row.Start ?? row.Departure)
                    )
                    .ToList();
                if (waiting.Count == 0)
                {
                    continue;
                }

                // Under other disciplines the trace does not tell who is first, but it has waited at least this long.
                double waited =
                    time
                    - (
                        station.Discipline == "fifo" ? waiting.Min(row => row.Arrival) : waiting.Max(row => row.Arrival)
                    );
                int Spare(int pool) =>
                    Free(model.Pools[pool].Name, model.Pools[pool].Servers, time) - station.Claimed(pool);
                bool hasServer = station.HasOwnServers()
                    ? Free(station.Name, station.Servers, time) > 0
                    : station.ServedBy.Any(skill => skill.After < waited && Spare(skill.Pool) > 0);
                Assert.That(
                    hasServer && station.Needs.Concat(station.Takes).All(need => Spare(need.Pool) >= 0),
                    Is.False,
                    $"{station.Name} could start at {time}"
                );
            }
        }
    }

    public void AssertRoomIsNeverExceeded()
    {
        foreach (var station in model.Stations.Where(station => station.UsesPools()))
        {
            int Count(double time, Func<TraceRow, double> end) =>
                trace.Count(row => row.Station == station.Name && row.Arrival < time && time < end(row));
            var overfull = Middles()
                .Where(time =>
                    Count(time, row => row.Departure) > station.Capacity
                    || Count(time, row => row.Start ?? row.Departure) > station.WaitingRoom
                );
            Assert.That(overfull, Is.Empty, $"{station.Name} holds too many");
        }
    }

    /// <summary>The time for which a pool's units were held before a time.</summary>
    public double TimeHeld(Pool pool, double end) =>
        spells
            .Where(spell => spell.Resource == pool.Name)
            .Sum(spell => spell.Count * (Math.Min(spell.To, end) - Math.Min(spell.From, end)));

    private static double ServiceEnd(TraceRow row) => Math.Min(row.Start!.Value + row.Service, row.Departure);

    private Station StationOf(TraceRow row) => model.Stations.Single(station => station.Name == row.Station);

    private int Free(string resource, Servers servers, double time) =>
        servers.Counts[servers.Times.Count(begin => begin <= time % (servers.Period ?? double.PositiveInfinity)) - 1]
        - spells
            .Where(spell => spell.Resource == resource && spell.From < time && time < spell.To)
            .Sum(spell => spell.Count);

    /// <summary>The middles of the stretches in which nothing changes. Shifts and openings are at multiples of a half.</summary>
    private IEnumerable<double> Middles()
    {
        double end = trace.Select(row => row.Departure).DefaultIfEmpty().Max();
        double[] times =
        [
            .. spells
                .SelectMany(spell => new[] { spell.From, spell.To })
                .Concat(
                    trace.SelectMany(row => new[] { row.Arrival, row.Arrival + 0.5, row.Arrival + 1, row.Departure })
                )
                .Concat(Enumerable.Range(0, (int)(2 * end) + 1).Select(i => i / 2.0))
                .Order(),
        ];
        return times
            .Zip(times.Skip(1))
            .Where(pair => pair.Second > pair.First + Rounding)
            .Select(pair => (pair.First + pair.Second) / 2);
    }
}
