using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Feeds;

/// <summary>The customers of one class in order of arrival: the initial ones, then each member of each batch.</summary>
internal sealed class CustomerFeed
{
    private const int LargestBlock = 128;
    private const int SmallestBlock = 16;

    private readonly Epochs epochs;
    private readonly Draws? batches;
    private readonly bool batchesMayBeEmpty;
    private readonly double[] times = new double[LargestBlock];
    private readonly double[] gaps = new double[LargestBlock];
    private int position, count;
    private long companions;

    public CustomerFeed(QueueModel model, int classIndex, PathInputs inputs)
    {
        var (name, arrivals) = (model.Classes[classIndex].Name, model.Classes[classIndex].Arrivals);
        double end = model.Horizon is UntilClose { AtClose: not CloseRule.Continue } close ? close.Time : double.PositiveInfinity;
        (Class, Entry) = (classIndex, model.Classes[classIndex].Entry);
        epochs = Epochs.For(arrivals, name, end, inputs);
        batches = arrivals?.Batch is { } batch ? inputs.Open(new(Purpose.Batch, name), batch) : null;
        batchesMayBeEmpty = arrivals?.Batch?.Distribution.Minimum < 1;
    }

    public int Class { get; }

    /// <summary>The station at which they enter.</summary>
    public int Entry { get; }

    /// <summary>How many of the class have come, for whoever lets them in to count.</summary>
    public int Admitted { get; set; }

    /// <summary>When the next customer comes; infinite if none does.</summary>
    public double Time { get; private set; }

    /// <summary>The draw behind the gap before the next customer; NaN if it has none that is a fair draw of its law.</summary>
    public double GapDraw { get; private set; }

    /// <summary>The size of the batch that the next customer leads; NaN if it leads none, or the size is not a fair draw.</summary>
    public double BatchDraw { get; private set; }

    public double RateFactor => epochs.RateFactor;

    public void Begin(long initial)
    {
        epochs.Begin();
        (Admitted, position, count, companions, Time, BatchDraw) = (0, 0, 0, initial, 0, double.NaN);
        Advance();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        if (companions > 0)
        {
            companions--;
            GapDraw = BatchDraw = double.NaN;
            return;
        }

        NextEpoch();
        if (batches is not null)
        {
            DrawBatch(batches);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void NextEpoch()
    {
        if (position == count)
        {
            Refill();
        }

        Time = times.At(position);
        GapDraw = gaps.At(position++);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Refill()
    {
        (position, count) = (0, Math.Clamp(2 * count, SmallestBlock, LargestBlock));
        epochs.Fill(times.AsSpan(0, count), gaps.AsSpan(0, count));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void DrawBatch(Draws sizes)
    {
        double size = sizes.Next();
        while (size < 1 && double.IsFinite(Time))
        {
            NextEpoch();
            size = sizes.Next();
        }

        companions = (long)Math.Round(size) - 1;

        // Skipping empty batches selects among the draws.
        (GapDraw, BatchDraw) = batchesMayBeEmpty ? (double.NaN, double.NaN) : (GapDraw, size);
    }
}
