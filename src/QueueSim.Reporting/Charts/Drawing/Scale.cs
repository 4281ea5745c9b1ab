using OxyPlot;
using OxyPlot.Axes;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Charts.Drawing;

/// <summary>
/// An axis fitted to its values: the range, the ticks and their labels. A log axis is a linear one of exponents.
/// </summary>
internal sealed class Scale
{
    private readonly Axis axis;
    private readonly double low,
        high;
    private readonly List<double> ticks = [],
        rowMiddles = [];

    /// <summary>Fits an axis of a length in pixels.</summary>
    public Scale(Axis axis, IEnumerable<double> values, double length, bool isUpright)
    {
        this.axis = axis;
        (low, high) = Range([.. values.Select(Place).Where(double.IsFinite)]);
        for (
            int most = Math.Max(
                2,
                (int)(
                    length
                    / (
                        isUpright ? 26
                        : length < 400 ? 36
                        : 56
                    )
                )
            );
            most > 0;
            most--
        )
        {
            ticks = Ticks(most);
            if (isUpright || ticks.Count < 2 || WidestLabel + 10 < length * (ticks[1] - ticks[0]) / (high - low))
            {
                break;
            }
        }
    }

    /// <summary>An axis of rows with these heights, whose places are pixels from the top.</summary>
    public Scale(Axis axis, IEnumerable<double> rowHeights)
    {
        this.axis = axis;
        foreach (double height in rowHeights)
        {
            rowMiddles.Add(high + (height / 2));
            high += height;
        }
    }

    public double WidestLabel => ticks.Select(tick => Lettering.Width(Label(tick))).DefaultIfEmpty().Max();

    /// <summary>Where a value goes; NaN if nowhere.</summary>
    public double Place(double value) =>
        rowMiddles.Count > 0 ? rowMiddles[(int)value]
        : (axis.IsLog ? Math.Log10(value) : value) is var place && double.IsFinite(place) ? place
        : double.NaN;

    /// <summary>Where an interval's end goes: one that is off the axis stops at its edge.</summary>
    public double Bound(double value) => Math.Clamp(axis.IsLog ? Math.Log10(Math.Max(0, value)) : value, low, high);

    public LinearAxis ToOxyPlot(AxisPosition position) =>
        new TickedAxis(ticks)
        {
            Position = position,
            Minimum = low,
            Maximum = high,
            StartPosition = axis.Rows is null ? 0 : 1,
            EndPosition = axis.Rows is null ? 1 : 0,
            LabelFormatter = Label,
            TickStyle = TickStyle.None,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#E6E6E6"),
        };

    /// <summary>An axis of rows that writes their labels itself.</summary>
    public LinearAxis RowsToOxyPlot(IReadOnlyList<string> labels) =>
        new TickedAxis(rowMiddles)
        {
            Position = AxisPosition.Left,
            Minimum = low,
            Maximum = high,
            StartPosition = 1,
            EndPosition = 0,
            LabelFormatter = place => labels.ElementAtOrDefault(rowMiddles.IndexOf(place)) ?? "",
            TickStyle = TickStyle.None,
        };

    private (double Low, double High) Range(double[] places)
    {
        double min = Place(axis.Min ?? double.NaN),
            max = Place(axis.Max ?? double.NaN);
        double[] all = [.. places, .. new[] { min, max }.Where(double.IsFinite)];
        double from = double.IsFinite(min) ? min : all.DefaultIfEmpty().Min(),
            to = double.IsFinite(max) ? max : all.DefaultIfEmpty().Max();
        if (to - from <= 1e-9 * Math.Abs(to))
        {
            double room = to == 0 || axis.IsLog || axis.IsWhole ? 1 : Math.Abs(to) / 10;
            return (double.IsFinite(min) ? from : from - room, to + room);
        }

        double padding = Math.Max(0.04 * (to - from), axis.IsLog ? (0.7 - (to - from)) / 2 : 0);
        return (double.IsFinite(min) ? from : from - padding, double.IsFinite(max) ? to : to + padding);
    }

    private List<double> Ticks(int most)
    {
        double least = (high - low) / most;
        if (axis.IsLog && least <= 0.4 && high - low <= 3)
        {
            double[] withinDecade = [0, Math.Log10(2), Math.Log10(5)];
            return
            [
                .. Multiples(1, 0, low - 1)
                    .SelectMany(decade => withinDecade.Select(part => decade + part))
                    .Where(tick => tick >= low && tick <= high),
            ];
        }

        if (axis.Clock is var (start, timeUnit))
        {
            return Multiples(
                RoundSteps.OnTheClock(least, timeUnit),
                -start.Time.ToTimeSpan().TotalSeconds / Units.SecondsIn(timeUnit),
                low
            );
        }

        return Multiples(RoundSteps.AtLeast(axis.IsLog || axis.IsWhole ? Math.Max(1, least) : least), 0, low);
    }

    private List<double> Multiples(double step, double origin, double from)
    {
        double first = Math.Ceiling(((from - origin) / step) - 1e-9),
            last = Math.Floor(((high - origin) / step) + 1e-9);
        return [.. Enumerable.Range(0, (int)Math.Max(0, last - first + 1)).Select(i => origin + ((first + i) * step))];
    }

    private string Label(double place)
    {
        double value = axis.IsLog ? Math.Pow(10, place) : place;
        return axis.Words is { } words ? words(value)
            : axis.Clock is var (start, timeUnit) ? ResultText.Clock(start, timeUnit, value)
            : axis.IsShare ? Numbers.Percent(value)
            : Numbers.Plain(value, 11);
    }

    private sealed class TickedAxis(List<double> ticks) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        ) => (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
    }
}
