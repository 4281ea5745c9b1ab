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
    private readonly LaneServers servers;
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
        block = new(Capacity, delayIsWait: model.Horizon is not UntilClose { AtClose: CloseRule.Stop })
        {
            Work = new double[Capacity],
            NextGaps = new double[Capacity],
            NextBatches = new double[Capacity],
        };
        Array.Fill(block.Outcomes, (int)Outcome.Served);
        Array.Fill(block.NextBatches, double.NaN);
        var station = model.Stations[0];
        arrivals = new(model, paths);
        service = new(paths, new(Purpose.Service, model.Classes[0].Name, station.Name), station.ByClass[0].Service);
        servers = new(station.Servers, instant, audience.ReadsWork);
        horizon = new(instant, (model.Horizon as UntilClose)?.AtClose ?? CloseRule.Drain);
    }

    public void Run(ChainLayout? layout, CancellationToken cancellation)
    {
        done = 0;
        arrivals.Begin();
        servers.Begin();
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
                Advance((int)Math.Min(end - done, MostSteps));
                if (stretch > 0)
                {
                    Publish();
                }
            }

            for (int lane = 0; lane < Lanes; lane++)
            {
                var path = paths[lane];
                (path.From, path.To, path.Arrived) = (path.To, arrivals.Next[lane], done);
                (path.Backlog, path.NextWait) = servers.FoundAt(lane, path.To);
            }

            audience.Cut(counted: stretch > 0);
        }
    }

    private void RunHorizon(double from, double close, long customers, CancellationToken cancellation)
    {
        horizon.Begin(from, close);
        do
        {
            cancellation.ThrowIfCancellationRequested();

            // Blocks start small, for short replications.
            Advance(
                (int)
                    Math.Min(
                        customers - done,
                        customers < long.MaxValue ? MostSteps : Math.Clamp(done / 2, 8, MostSteps)
                    )
            );
            horizon.Apply(block);
            Publish();
        } while (done < customers && !horizon.IsOver(arrivals.Next));

        for (int lane = 0; lane < Lanes; lane++)
        {
            var path = paths[lane];
            (path.LastDeparture, path.Arrived) = (horizon.LastDeparture[lane], (long)horizon.Arrived[lane]);
            (path.From, path.To) = (from, double.IsFinite(close) ? close : path.LastDeparture);
        }

        audience.Cut(counted: true);
    }

    private void Advance(int steps)
    {
        block.Count = steps * Lanes;
        arrivals.Fill(block, done);
        service.Fill(done, block.Services.AsSpan(0, block.Count));
        servers.Serve(block, done);
        done += steps;
    }

    private void Publish()
    {
        double latest = 0;
        for (int i = block.Count - Lanes; i < block.Count; i++)
        {
            latest = double.MaxNative(latest, block.Arrivals[i] + block.Sojourns[i]);
        }

        paths.Tolerance = instant.Tolerance(latest);
        foreach (var reader in readers)
        {
            reader.Read(block, paths);
        }
    }
}
