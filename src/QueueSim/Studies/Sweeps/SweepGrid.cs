using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Sweeps;

/// <summary>
/// Every combination of some axes' values. Points are numbered from 0, and the last axis changes fastest.
/// </summary>
internal sealed class SweepGrid
{
    public const int MostPoints = 100_000;

    public SweepGrid(IReadOnlyList<SweepAxis> axes)
    {
        if (axes.GroupBy(axis => axis.Path, Spelling.Comparer).FirstOrDefault(same => same.Count() > 1) is { } repeated)
        {
            throw new InputException(
                $"--vary names {Spelling.Excerpt(repeated.Key)} twice. Give its values in one list, with commas."
            );
        }

        double count = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        CheckSize(count);
        (Axes, Count) = (axes, (int)count);
    }

    public IReadOnlyList<SweepAxis> Axes { get; }

    public int Count { get; }

    public static void CheckSize(double points)
    {
        if (points > MostPoints)
        {
            throw new InputException(
                $"--vary gives {Spelling.Show(points)} points, and the limit is {Spelling.Show(MostPoints)}. "
                    + "Take larger steps, or split the study."
            );
        }
    }

    /// <summary>A point's value on each axis.</summary>
    public SweepValue[] ValuesAt(int point)
    {
        var values = new SweepValue[Axes.Count];
        for (int i = Axes.Count - 1; i >= 0; i--)
        {
            values[i] = Axes[i].Values[point % Axes[i].Values.Count];
            point /= Axes[i].Values.Count;
        }

        return values;
    }

    /// <summary>A point as messages name it: "servers=3 discipline=sjf".</summary>
    public string Describe(int point) =>
        string.Join(' ', ValuesAt(point).Select((value, i) => $"{Axes[i].Path}={value.Label}"));
}
