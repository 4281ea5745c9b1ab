using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>Takes eight paths, a block of customers at a time, to the end of their horizon or chain.</summary>
internal sealed class LindleyRunner : IPathRunner
{
    private const int Lanes = CounterHash.Ways;
    private const int MostSteps = VisitBlock.MostEntries / Lanes;

    private readonly QueueModel model;
    private readonly Audience audience;
    private readonly PathGroup paths;
    private readonly Observer[] readers;
    private readonly Instant instant;
    private readonly VisitBlock block;
    private readonly LaneArrivals arrivals;
    private readonly LaneDraws service;
    private readonly ILaneServers servers;
    private readonly LaneHorizon horizon;
    private long done;

    public LindleyRunner(QueueModel model, Audience audience)
    {
        const int Capacity = MostSteps * Lanes;
        (this.model, this.audience, paths, readers, instant) = (
            model,
            audience,
            audience.Paths,
            audience.AllVisitReaders(),
            Instant.For(model)
        );
        var station = model.Stations[0];
        bool hasAgents =
            !station.Servers.IsInfinite
            && (audience.ReleaseReaders.Length > 0 || ModelFeatures.Of(model).HasAny(LindleyEngine.NeedsAgents));
        block = hasAgents
            ? LaneAgents.CreateBlock(Capacity)
            : new(Capacity, delayIsWait: model.Horizon is not UntilClose { AtClose: CloseRule.Stop });
        (block.Work, block.NextOffered) = (new double[Capacity], new double[Capacity]);
        (block.NextGaps, block.NextBatches) = (new double[Capacity], new double[Capacity]);
        Array.Fill(block.Outcomes, (int)Outcome.Served);
        Array.Fill(block.NextBatches, double.NaN);
        arrivals = new(model, paths);
        service = new(paths, new(Purpose.Service, model.Classes[0].Name, station.Name), station.ByClass[0].Service);
        servers = hasAgents
            ? new LaneAgents(model, instant, audience)
            : new LaneServers(station.Servers, instant, audience.ReadsWork);
        horizon = new(instant, (model.Horizon as UntilClose)?.AtClose ?? CloseRule.Drain, hasAgents);
    }

    public void Run(ChainLayout? layout, CancellationToken cancellation)
    {
        done = 0;
        arrivals.Begin();
        servers.Begin();
        (paths.Counted, paths.Cancellation) = ((0, double.PositiveInfinity), cancellation);
        audience.Begin();
        if (layout is null)
        {
            RunHorizon(0, model.Horizon.Close, (model.Horizon as FirstCustomers)?.Count ?? long.MaxValue, cancellation);
        }
        else if (layout.Period is { } period)
        {
            // The lanes pass a given time at different customers, so the counted periods make one stretch.
            RunHorizon(layout.WarmUp * period, (layout.WarmUp + layout.Length) * period, long.MaxValue, cancellation);
        }
        else
        {
            RunChain(layout, cancellation);
        }
    }

    private void RunChain(ChainLayout layout, CancellationToken cancellation)
    {
        for (int stretch = 0; stretch <= layout.Stretches; stretch++)
        {
            for (long end = layout.EndOf(stretch); done < end; )
            {
                cancellation.ThrowIfCancellationRequested();
                Advance((int)Math.Min(end - done, MostSteps), isCounted: stretch > 0);
                if (stretch > 0)
                {
                    Publish();
                }
            }

            for (int lane = 0; lane < Lanes; lane++)
            {
                paths[lane].From = paths[lane].To;
            }

            Locate();
            audience.Cut(counted: stretch > 0);
        }
    }

    private void RunHorizon(double from, double close, long customers, CancellationToken cancellation)
    {
        horizon.Begin(from, close);
        paths.Counted = (from, close);
        for (long nextPause = audience.RowLength; ; )
        {
            cancellation.ThrowIfCancellationRequested();

            // Blocks start small, for short replications.
            long steps = customers < long.MaxValue ? MostSteps : Math.Clamp(done / 2, 8, MostSteps);
            Advance((int)Math.Min(customers - done, steps), isCounted: true);
            horizon.Apply(block);
            Publish();
            if (done >= customers || horizon.IsOver(arrivals.Next))
            {
                break;
            }

            if (audience.RowLength > 0 && done >= nextPause)
            {
                nextPause += audience.RowLength;
                Locate();
                audience.Pause(counted: true);
            }
        }

        for (int lane = 0; lane < Lanes; lane++)
        {
            var path = paths[lane];
            (path.LastDeparture, path.Arrived) = (horizon.LastDeparture[lane], (long)horizon.Arrived[lane]);
            (path.From, path.To) = (from, double.IsFinite(close) ? close : path.LastDeparture);
            (path.Backlog, path.NextWait) = (0, 0);
            servers.End(lane, path.To);
        }

        audience.Cut(counted: true);
    }

    /// <summary>Says where the paths stand before their next arrivals.</summary>
    private void Locate()
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            var path = paths[lane];
            (path.To, path.Arrived) = (Math.Min(arrivals.Next[lane], paths.Counted.To), done);
            (path.Backlog, path.NextWait) = path.To < paths.Counted.To ? servers.FoundAt(lane, path.To) : (0, 0);
        }
    }

    private void Advance(int steps, bool isCounted)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            block.FirstGaps[lane] = done == 0 ? paths[lane].FirstGap : block.NextGaps[block.Count - Lanes + lane];
        }

        block.Count = steps * Lanes;
        arrivals.Fill(block, done);
        service.Fill(done, block.Services.AsSpan(0, block.Count));
        servers.Serve(block, done, isCounted);
        done += steps;
    }

    private void Publish()
    {
        double latest = 0;
        for (int i = block.Count - Lanes; i < block.Count; i++)
        {
            latest = double.MaxNative(latest, block.Arrivals[i] + block.Sojourns[i]);
        }

        paths.Tolerance = instant.ToleranceUpTo(latest);
        foreach (var reader in readers)
        {
            reader.Read(block, paths);
        }
    }
}
