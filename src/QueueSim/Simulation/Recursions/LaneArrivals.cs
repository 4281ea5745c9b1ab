using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// The arrival times of eight paths. Plain sums of gaps are made in vectors; anything else comes from each path's own
/// feed.
/// </summary>
internal sealed class LaneArrivals
{
    private const int Lanes = Observer.Lanes;

    private readonly PathGroup paths;
    private readonly int initial;
    private readonly double scale = 1;
    private readonly LaneDraws? gaps;
    private readonly CustomerFeed[] feeds = [];

    public LaneArrivals(QueueModel model, PathGroup paths)
    {
        (this.paths, initial) = (paths, model.Initial);
        var customerClass = model.Classes[0];
        bool isPlain = !ModelFeatures
            .Of(model)
            .HasAny(Features.VaryingRate | Features.RateFactor | Features.Batches | Features.Initial);

        // Gaps that can tie need the feed's more careful sums.
        if (isPlain && Epochs.GapLaw(customerClass.Arrivals) is { Distribution.IsDiscrete: false } law)
        {
            gaps = new(paths, new(Purpose.Gap, customerClass.Name), law);
            scale = customerClass.Arrivals is PoissonArrivals poisson ? 1 / poisson.Rate.LongRunRate : 1;
        }
        else
        {
            feeds = [.. Enumerable.Range(0, Lanes).Select(lane => new CustomerFeed(model, 0, paths[lane].Inputs))];
        }
    }

    /// <summary>When each path's next customer comes.</summary>
    public double[] Next { get; } = new double[Lanes];

    public void Begin()
    {
        gaps?.Fill(0, Next);
        for (int lane = 0; lane < Lanes; lane++)
        {
            var path = paths[lane];
            if (gaps is null)
            {
                feeds[lane].Begin(initial);
                (path.FirstGap, path.RateFactors[0], Next[lane]) = (
                    feeds[lane].GapDraw,
                    feeds[lane].RateFactor,
                    feeds[lane].Time
                );
            }
            else
            {
                (path.FirstGap, path.RateFactors[0], Next[lane]) = (Next[lane], 1, Next[lane] * scale);
            }
        }
    }

    public void Fill(VisitBlock block, long first)
    {
        if (gaps is null)
        {
            ReadFeeds(block);
            return;
        }

        gaps.Fill(first + 1, block.NextGaps.AsSpan(0, block.Count));
        if (WideLanes.IsFast)
        {
            Sum<WideLanes>(block);
        }
        else
        {
            Sum<PortableLanes>(block);
        }
    }

    private void ReadFeeds(VisitBlock block)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            var feed = feeds[lane];
            for (int i = lane; i < block.Count; i += Lanes)
            {
                block.Arrivals[i] = feed.Time;
                feed.Advance<AnyParts>();
                (block.NextGaps[i], block.NextBatches[i]) = (feed.GapDraw, feed.BatchDraw);
            }

            Next[lane] = feed.Time;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sum<T>(VisitBlock block)
        where T : struct, ILanes<T>
    {
        ref double arrivals = ref block.Arrivals[0],
            draws = ref block.NextGaps[0];
        T factor = T.Create(scale);
        for (int lane = 0, count = block.Count; lane < Lanes; lane += T.Count)
        {
            T time = T.Load(in Next[0], lane);
            for (int i = lane; i < count; i += Lanes)
            {
                time.Store(ref arrivals, i);
                time += T.Load(in draws, i) * factor;
            }

            time.Store(ref Next[0], lane);
        }
    }
}
