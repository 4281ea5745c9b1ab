using QueueSim.Numerics.Distributions;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Charts;

/// <summary>A histogram of values against a law's density.</summary>
internal static class HistogramChart
{
    private const int MostBars = 60;
    private const int CurvePoints = 300;

    public static Chart Of(
        string title,
        IEnumerable<double> values,
        Distribution law,
        string axisTitle = "Value",
        string lawLabel = "the law"
    )
    {
        double[] sorted = [.. values.Where(double.IsFinite)];
        Array.Sort(sorted);
        if (sorted.Length == 0)
        {
            return new Chart(title) { Note = "There are no values to show." };
        }

        (double from, double to) = Bulk(sorted);
        double[] shown = Array.FindAll(sorted, value => value >= from && value <= to);
        bool isWhole = Array.TrueForAll(shown, double.IsInteger);
        var x = new Axis(axisTitle) { IsWhole = isWhole };
        Panel panel =
            law.IsDiscrete && shown.Distinct().Take(MostBars + 1).Count() <= MostBars
                ? ByValue(shown, sorted.Length, law, x, lawLabel)
                : ByBin(shown, sorted.Length, law, x, lawLabel);
        string beyond =
            shown.Length < sorted.Length
                ? $", with {Numbers.Count(sorted.Length - shown.Length)} of them too far out to show"
                : "";
        return new Chart(title, panel) { Note = $"{Numbers.Count(sorted.Length, "value")}{beyond}." };
    }

    /// <summary>The range without the far tails, which would squeeze everything else into one bar.</summary>
    private static (double From, double To) Bulk(double[] sorted)
    {
        double low = sorted[sorted.Length / 20],
            high = sorted[^(1 + (sorted.Length / 20))];
        return high > low ? (low - (1.5 * (high - low)), high + (1.5 * (high - low))) : (sorted[0], sorted[^1]);
    }

    private static Panel ByValue(double[] shown, int total, Distribution law, Axis x, string lawLabel)
    {
        KeyValuePair<double, int>[] counts = [.. shown.CountBy(value => value)];
        double gap = counts.Zip(counts.Skip(1), (a, b) => b.Key - a.Key).DefaultIfEmpty(1).Min();
        double half = 0.4 * Math.Max(gap, (shown[^1] - shown[0]) / 150);
        return new Panel(
            counts.Length > 1 ? x : x with { Min = shown[0] - 5, Max = shown[0] + 5 },
            new Axis("Probability") { Min = 0 },
            new Bars([.. counts.Select(count => (count.Key - half, count.Key + half, (double)count.Value / total))])
            {
                Label = "the values",
            },
            new Dots([.. counts.Select(count => new Point(count.Key, law.Density(count.Key)))])
            {
                Label = lawLabel,
                Ink = Ink.Formula,
            }
        );
    }

    private static Panel ByBin(double[] shown, int total, Distribution law, Axis x, string lawLabel)
    {
        // Round widths, and whole ones for whole numbers, or rounded data would comb the bars.
        double span = Math.Max(shown[^1] - shown[0], 1e-9 * Math.Abs(shown[0]));
        double width = span > 0 ? RoundSteps.AtLeast(span / Math.Clamp(2 * Math.Sqrt(shown.Length), 8, MostBars)) : 1;
        width = x.IsWhole ? Math.Max(1, width) : width;
        double first = (Math.Floor(shown[0] / width) * width) - (x.IsWhole ? 0.5 : 0);
        int[] counts = new int[1 + (int)((shown[^1] - first) / width)];
        foreach (double value in shown)
        {
            counts[(int)((value - first) / width)]++;
        }

        (double From, double To, double Height)[] bars =
        [
            .. counts.Select((count, i) => (first + (i * width), first + ((i + 1) * width), count / (total * width))),
        ];
        double last = bars[^1].To;
        Point[] curve = law.IsDiscrete
            ? [.. bars.Select(bar => new Point((bar.From + bar.To) / 2, (law.Cdf(bar.To) - law.Cdf(bar.From)) / width))]
            :
            [
                .. Enumerable
                    .Range(0, CurvePoints)
                    .Select(i => first + ((last - first) * (i + 0.5) / CurvePoints))
                    .Select(at => new Point(at, law.Density(at))),
            ];

        // A density may have a pole.
        double tallest = bars.Max(bar => bar.Height);
        return new Panel(
            x,
            new Axis("Density") { Min = 0, Max = curve.Any(point => point.Y > 1.6 * tallest) ? 1.6 * tallest : null },
            new Bars(bars) { Label = "the values" },
            new Line(curve) { Label = lawLabel, Ink = Ink.Formula with { Dashes = null } }
        );
    }
}
