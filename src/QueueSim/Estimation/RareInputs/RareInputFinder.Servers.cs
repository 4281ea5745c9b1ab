using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Resources;
using QueueSim.Theory;

namespace QueueSim.Estimation.RareInputs;

// The inputs that belong to servers, and not to customers.
internal sealed partial class RareInputFinder
{
    /// <summary>The breakdowns and start-ups of one of the model's groups of servers.</summary>
    private void AddServers(RareEventFinder events, int index, ServerGroup group)
    {
        var (name, servers, breakdowns, _) = group;
        if (breakdowns is null && servers.Scaling is null)
        {
            return;
        }

        string where = model.Stations.Count + model.Pools.Count > 1 ? $" at \"{name}\"" : "";
        double load = Math.Clamp(model.UsersOf(index).Select(traffic.Load).Append(0).Max(), 0, 1),
            onDuty = Math.Max(
                servers.LongRunCount() * (servers.Scaling is null ? 1 : load),
                Math.Max(servers.Fewest, 1)
            );
        if (breakdowns is not null)
        {
            // The load of a trace, or of an overflow, is not known. It is then taken to be light, which is the safe
            // side.
            double worn =
                extent.Duration
                * (
                    breakdowns.Clock == UptimeClock.Always ? 1
                    : load > 0 ? load
                    : LightLoad
                );
            var uptime = breakdowns.Uptime.Distribution;
            double failures =
                onDuty * Math.Max(uptime.Cdf(worn), worn / (uptime.Mean + breakdowns.Repair.Distribution.Mean) - 1);
            Source[] Streams(Purpose purpose) =>
                [
                    .. Enumerable
                        .Range(0, Math.Min(servers.Most, MostVisits))
                        .Select(server => UnitDraws.SourceOf(purpose, name, server)),
                ];
            events.AddBreakdowns(
                $"breakdowns{where}",
                breakdowns.Uptime,
                uptime.Cdf(worn),
                onDuty,
                Streams(Purpose.Uptime),
                canBeForced: servers.Most < MostVisits
            );
            AddTail(
                $"long repairs{where}",
                breakdowns.Repair,
                () => Streams(Purpose.Repair),
                failures,
                PathExtent.Bound(failures / onDuty),
                power: 2
            );
        }

        // How many start and stop depends on the path. There are at least those that the load needs.
        double starts = Math.Max(onDuty - servers.Fewest, 1);
        AddTail(
            $"long start-ups{where}",
            servers.Scaling?.StartUp,
            () => [new(Purpose.StartUp, station: name)],
            starts,
            PathExtent.Bound(starts),
            power: 2
        );
        AddTail(
            $"long idle times{where}",
            (servers.Scaling as ScalingOnDemand)?.IdleFor,
            () => [new(Purpose.Idling, station: name)],
            starts,
            PathExtent.Bound(starts),
            power: 1
        );
    }
}
