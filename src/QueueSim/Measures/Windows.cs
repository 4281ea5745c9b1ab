using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Measures;

/// <summary>A horizon or a period, cut into stretches of one width. The last may be shorter.</summary>
internal sealed record Windows(double Width, double Span, bool Repeats)
{
    public int Count { get; } = Math.Max(1, (int)Math.Ceiling(Span / Width - 1e-9));

    public static Windows Of(QueueModel model, double width) =>
        model.Horizon switch
        {
            SteadyState => new(width, Traffic.Of(model).Period!.Value, true),
            UntilClose close => new(width, close.Time, false),
            _ => new(width, (Math.Floor(Traffic.Of(model).ExpectedDuration / width + 1e-9) + 1) * width, false)
            {
                IsOpenEnded = true,
            },
        };

    /// <summary>
    /// Whether the span is only a guess at when the arrivals end, so that the last window takes any who come later.
    /// </summary>
    public bool IsOpenEnded { get; init; }

    public double From(int window) => window * Width;

    public double To(int window) => window == Count - 1 ? Span : (window + 1) * Width;

    /// <summary>The window that holds a time, or -1.</summary>
    public int IndexOf(double time)
    {
        time -= Repeats ? Math.Floor(time / Span) * Span : 0;
        return Repeats || time < Span ? Math.Clamp((int)(time / Width), 0, Count - 1) : -1;
    }

    /// <summary>The window of a customer who comes at a time, or -1.</summary>
    public int OfArrival(double time) => IsOpenEnded && time >= Span ? Count - 1 : IndexOf(time);

    /// <summary>For how long a stretch of a path was in a window.</summary>
    public double TimeIn(int window, double from, double to) =>
        (To(window) - From(window)) * (Repeats ? (to - from) / Span : 1);

    /// <summary>
    /// Adds to sums[window * stride] a weight times the part of an interval that lies in each window.
    /// </summary>
    public void Spread(double from, double to, double weight, Span<double> sums, int stride)
    {
        double offset = Repeats ? Math.Floor(from / Span) * Span : 0;
        (from, to) = (Math.Max(from - offset, 0), to - offset);
        for (int window = Math.Min((int)Math.Min(from / Width, Count), Count - 1); from < to; window++)
        {
            if (window == Count)
            {
                if (!Repeats)
                {
                    return;
                }

                (window, from, to) = (0, 0, to - Span);
            }

            double end = Math.Max(Math.Min(to, To(window)), from);
            sums[window * stride] += weight * (end - from);
            from = end;
        }
    }
}
