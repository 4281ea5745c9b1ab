using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Feeds;

/// <summary>The customers of one class in order of arrival: the initial ones, then each member of each batch.</summary>
internal sealed class CustomerFeed
{
    private const int LargestBlock = 128;
    private const int SmallestBlock = 16;

    private readonly Epochs epochs;
    private readonly Draws? batches;
    private readonly bool batchesMayBeEmpty;
    private Block times,
        gaps;
    private int position,
        count;
    private long companions;

    public CustomerFeed(QueueModel model, int classIndex, PathInputs inputs)
    {
        var (name, arrivals) = (model.Classes[classIndex].Name, model.Classes[classIndex].Arrivals);
        double end = model.Horizon is UntilClose { AtClose: not CloseRule.Continue } close
            ? close.Time
            : double.PositiveInfinity;
        (Class, Entry) = (classIndex, model.Classes[classIndex].Entry);
        epochs = Epochs.For(arrivals, name, end, inputs);
        batches = arrivals?.Batch is { } batch ? inputs.Open(new(Purpose.Batch, name), batch) : null;
        batchesMayBeEmpty = arrivals?.Batch?.Distribution.Minimum < 1;
    }

    public int Class { get; }

    /// <summary>The station at which they enter.</summary>
    public int Entry { get; }

    /// <summary>
    /// How many of the class have come, counted by whoever lets them in, and only if there are other classes.
    /// </summary>
    public int Admitted { get; set; }

    /// <summary>When the next customer comes; infinite if none does.</summary>
    public double Time { get; private set; }

    /// <summary>
    /// The draw behind the gap before the next customer; NaN if it has none that is a fair draw of its law. Kept only
    /// for a change log.
    /// </summary>
    public double GapDraw { get; private set; }

    /// <summary>
    /// The size of the batch that the next customer leads; NaN if it leads none, or the size is not a fair draw.
    /// </summary>
    public double BatchDraw { get; private set; }

    public double RateFactor => epochs.RateFactor;

    public bool HasBatches => batches is not null;

    public void Begin(long initial)
    {
        epochs.Begin();
        (Admitted, position, count, companions, Time, BatchDraw) = (0, 0, 0, initial, 0, double.NaN);
        Advance<AnyParts>();
    }

    /// <summary>Moves on to the next customer, and gives its time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Advance<TParts>()
        where TParts : struct, IParts
    {
        if (May<TParts>.Companions && companions > 0)
        {
            companions--;
            GapDraw = BatchDraw = double.NaN;
            return Time;
        }

        double time = NextEpoch<TParts>();
        return May<TParts>.Companions && batches is not null ? DrawBatch(batches) : time;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double NextEpoch<TParts>()
        where TParts : struct, IParts
    {
        if (position == count)
        {
            Refill();
        }

        int at = position++;
        if (May<TParts>.ChangeLog)
        {
            GapDraw = gaps[at];
        }

        return Time = times[at];
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Refill()
    {
        (position, count) = (0, Math.Clamp(2 * count, SmallestBlock, LargestBlock));
        epochs.Fill(times[..count], gaps[..count]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double DrawBatch(Draws sizes)
    {
        double size = sizes.Next();
        while (size < 1 && double.IsFinite(Time))
        {
            NextEpoch<AnyParts>();
            size = sizes.Next();
        }

        companions = (long)Math.Round(size) - 1;

        // Skipping empty batches selects among the draws.
        (GapDraw, BatchDraw) = batchesMayBeEmpty ? (double.NaN, double.NaN) : (GapDraw, size);
        return Time;
    }

    // Held within the feed, a block is reached with one load fewer than an array.
    [InlineArray(LargestBlock)]
    private struct Block
    {
        private double first;
    }
}
