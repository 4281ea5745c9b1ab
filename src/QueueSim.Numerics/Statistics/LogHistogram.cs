namespace QueueSim.Numerics.Statistics;

/// <summary>
/// A mergeable histogram of values that are not negative, with 2^bits bins to each doubling and a bin of its own for
/// zero. It keeps the weights of several independent groups apart, and each bin's least and greatest value, so an atom
/// stays exact.
/// </summary>
internal sealed class LogHistogram(int groups, int bits)
{
    // Values beyond 2^-64 and 2^64 share the end bins.
    private const int Octaves = 128;
    private const int LeastExponent = 1023 - Octaves / 2;
    private const int PageBits = 4;
    private const int PageBins = 1 << PageBits;

    private readonly int binSize = groups + 2;
    private readonly double[]?[]?[] pages = new double[Octaves][][];
    private readonly double[] zeros = new double[groups];

    public void Add(int group, double value, double weight)
    {
        if (value <= 0)
        {
            zeros[group] += weight;
            return;
        }

        long bin = Math.Clamp(
            (BitConverter.DoubleToInt64Bits(value) >> (52 - bits)) - ((long)LeastExponent << bits),
            0,
            ((long)Octaves << bits) - 1
        );
        double[] page = Page((int)(bin >> bits), (int)(bin & ((1 << bits) - 1)) >> PageBits);
        int at = (int)(bin & (PageBins - 1)) * binSize;
        page[at] = double.MinNative(page[at], value);
        page[at + 1] = double.MaxNative(page[at + 1], value);
        page[at + 2 + group] += weight;
    }

    /// <summary>
    /// Moves everything into another histogram, whose groups from <paramref name="firstGroup"/> on take this one's.
    /// </summary>
    public void MoveTo(LogHistogram target, int firstGroup)
    {
        int shared = Math.Min(groups, target.zeros.Length - firstGroup);
        for (int group = 0; group < shared; group++)
        {
            target.zeros[firstGroup + group] += zeros[group];
        }

        Array.Clear(zeros);
        for (int octave = 0; octave < Octaves; octave++)
        {
            for (int index = 0; index < (pages[octave]?.Length ?? 0); index++)
            {
                if (pages[octave]![index] is not { } from)
                {
                    continue;
                }

                double[] to = target.Page(octave, index);
                for (int at = 0, there = 0; at < from.Length; at += binSize, there += target.binSize)
                {
                    to[there] = Math.Min(to[there], from[at]);
                    to[there + 1] = Math.Max(to[there + 1], from[at + 1]);
                    for (int group = 0; group < shared; group++)
                    {
                        to[there + 2 + firstGroup + group] += from[at + 2 + group];
                    }
                }

                Empty(from);
            }
        }
    }

    /// <summary>The bins that hold something, in rising order.</summary>
    public List<HistogramBin> Bins()
    {
        List<HistogramBin> bins = [new(0, 0, zeros)];
        foreach (var octave in pages)
        {
            foreach (double[]? page in octave ?? [])
            {
                for (int at = 0; at < (page?.Length ?? 0); at += binSize)
                {
                    if (page![at + 1] > 0)
                    {
                        bins.Add(new(page[at], page[at + 1], page.AsMemory(at + 2, groups)));
                    }
                }
            }
        }

        return bins;
    }

    private double[] Page(int octave, int index) =>
        (pages[octave] ??= new double[1 << (bits - PageBits)][])[index] ??= Empty(new double[PageBins * binSize]);

    private double[] Empty(double[] page)
    {
        Array.Clear(page);
        for (int at = 0; at < page.Length; at += binSize)
        {
            page[at] = double.PositiveInfinity;
        }

        return page;
    }
}

/// <summary>The range of the values in one bin, and their weight in each group.</summary>
internal sealed record HistogramBin(double Least, double Greatest, ReadOnlyMemory<double> Weights);
