using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>
/// A table for each decimal place of the probabilities, which holds each index as many times as its digit there.
/// </summary>
internal sealed class MarsagliaTables
{
    // As many as a uniform's 52 bits can tell apart.
    private const long Whole = 1_000_000_000_000_000;

    private readonly List<(long Unit, int[] Cells)> tables = [];
    private readonly long total;

    public MarsagliaTables(double[] probabilities)
    {
        long[] shares = Array.ConvertAll(probabilities, p => (long)Math.Round(p * Whole));
        total = shares.Sum();
        for (long unit = Whole; unit > 0; unit /= 10)
        {
            int[] cells = [.. shares.SelectMany((share, i) => Enumerable.Repeat(i, (int)(share / unit % 10)))];
            if (cells.Length > 0)
            {
                tables.Add((unit, cells));
            }
        }
    }

    public int CellCount => tables.Sum(table => table.Cells.Length);

    public int Next(IUniformSource source)
    {
        long place = Math.Min(total - 1, (long)(source.NextUniform() * total));
        for (int i = 0; ; i++)
        {
            var (unit, cells) = tables[i];
            if (place < unit * cells.Length)
            {
                return cells[place / unit];
            }

            place -= unit * cells.Length;
        }
    }
}
