using QueueSim.Model;
using QueueSim.Simulation;

namespace QueueSim.Tests.Properties;

/// <summary>What happened at one station in one replication, rebuilt from the trace alone.</summary>
internal sealed class StationPath
{
    private const double Rounding = 1e-7;

    private readonly QueueModel model;
    private readonly Station station;
    private readonly TraceRow[] visits;
    private readonly double wrapUp;

    /// <summary>The stretches in which nothing changes, each with its middle.</summary>
    private readonly (double Middle, double Length)[] stretches;

    public StationPath(QueueModel model, Station station, IEnumerable<TraceRow> trace)
    {
        (this.model, this.station) = (model, station);
        visits = [.. trace.Where(row => row.Station == station.Name && row.Outcome != Outcome.Lost)];
        wrapUp = station.WrapUp?.Distribution.Minimum ?? 0;

        // Shifts change at multiples of a half.
        double end = visits.Select(row => row.Departure).DefaultIfEmpty().Max();
        double[] times =
        [
            .. visits
                .SelectMany(row => new[] { row.Arrival, row.Start ?? 0, row.Departure, Math.Min(end, Release(row)) })
                .Concat(Enumerable.Range(0, (int)(2 * end) + 1).Select(i => i / 2.0))
                .Order(),
        ];
        stretches =
        [
            .. times
                .Zip(times.Skip(1), (from, to) => ((from + to) / 2, to - from))
                .Where(stretch => stretch.Item2 > Rounding),
        ];
    }

    /// <summary>Whether a server stays with a customer from its start until it leaves.</summary>
    private bool KeepsServer =>
        station.Discipline is not ("ps" or "srpt" or "preemptivePriority") && !station.Servers.Interrupts;

    /// <summary>
    /// Whether the trace shows all that servers do. It lacks wrap-up times, and those who come after the close.
    /// </summary>
    private bool ShowsAllWork =>
        station.WrapUp is null or { IsConstant: true }
        && model.Horizon is not UntilClose { AtClose: CloseRule.Continue };

    public void AssertRoomIsNeverExceeded()
    {
        long room = station.Capacity ?? (long)station.Servers.Counts.Max() + (station.WaitingRoom ?? int.MaxValue);
        Assert.That(
            stretches.Where(stretch => Inside(stretch.Middle) > room),
            Is.Empty,
            $"{station.Name} holds too many"
        );
    }

    public void AssertServersAreNeverExceeded()
    {
        if (KeepsServer)
        {
            // Those who finish after their shift may outnumber the count, but then nobody starts.
            var overfull = visits.Where(row =>
                Release(row) > row.Start + 2 * Rounding
                && Busy(row.Start.Value + Rounding) > OnDuty(row.Start.Value + Rounding)
            );
            Assert.That(overfull, Is.Empty, $"{station.Name} starts a service with no free server");
        }

        if (station.Servers.IsFixed || station.Servers.Interrupts)
        {
            Assert.That(
                WorkDone(),
                Is.AtMost(WorkPossible() + 1e-4),
                $"{station.Name} does more work than its servers can"
            );
        }
    }

    public void AssertNoServerIdlesBesideItsLine()
    {
        if (!ShowsAllWork)
        {
            return;
        }

        if (KeepsServer && station.Dispatch == "shared")
        {
            var idle = stretches
                .Select(stretch => stretch.Middle)
                .Where(time =>
                    visits.Any(row => row.Arrival < time && time < (row.Start ?? row.Departure))
                    && Busy(time) < OnDuty(time)
                );
            Assert.That(idle, Is.Empty, $"{station.Name} has an idle server while someone waits");
        }
        else if (KeepsServer)
        {
            // The trace does not say whose line one is in, but its server must have come free just then.
            var late = visits.Where(row =>
                row.Start > row.Arrival + Rounding
                && !visits.Any(other =>
                    other != row && other.Start is not null && Math.Abs(Release(other) - row.Start.Value) < Rounding
                )
            );
            Assert.That(late, Is.Empty, $"{station.Name} starts a service later than it could");
        }
        else if (
            station is { Dispatch: "shared", WrapUp: null }
            && (station.Servers.IsFixed || station.Servers.Interrupts)
            && !model.Stations.Any(MayBlock)
        )
        {
            Assert.That(
                WorkDone(),
                Is.EqualTo(WorkPossible()).Within(1e-4),
                $"{station.Name} does less work than it could"
            );
        }
    }

    private static bool MayBlock(Station next) =>
        next.BlocksWhenFull && (next.Capacity ?? next.WaitingRoom) is not null;

    private double Release(TraceRow row) => row.Departure + (row.Outcome == Outcome.Served ? wrapUp : 0);

    private int Inside(double time) => visits.Count(row => row.Arrival < time && time < row.Departure);

    private int Busy(double time) => visits.Count(row => row.Start < time && time < Release(row));

    private int OnDuty(double time) =>
        station.Servers.Counts[
            station.Servers.Times.Count(begin => begin <= time % (station.Servers.Period ?? double.PositiveInfinity))
                - 1
        ];

    private double WorkDone() => visits.Sum(row => row.Departure - row.Arrival - row.Wait);

    private double WorkPossible() =>
        stretches.Sum(stretch => stretch.Length * Math.Min(Inside(stretch.Middle), OnDuty(stretch.Middle)));
}
