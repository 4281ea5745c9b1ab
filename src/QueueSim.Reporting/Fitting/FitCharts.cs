using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Fitting;

namespace QueueSim.Reporting.Fitting;

/// <summary>The pictures by which a fit is judged.</summary>
internal static class FitCharts
{
    private const int MostQuantiles = 150;
    private const int MostHistogramValues = 200_000;
    private const int CurvePoints = 200;
    private const int MostDots = 400;

    public static IEnumerable<ChartFile> Of(FitEvidence fit, WaitTails? waits)
    {
        if (fit.Service?.Choice is { } service)
        {
            yield return new("service-histogram.svg", Histogram(service, fit.Log.TimeUnit));
            if (service.Ranking.Count > 0)
            {
                yield return new("service-qq.svg", Quantiles(service, fit.Log.TimeUnit));
            }
        }

        if (fit.Poisson is { } poisson)
        {
            yield return new("arrival-rate.svg", Rate(poisson, fit.Log));
        }

        if (waits is not null)
        {
            yield return new("waits.svg", Waits(fit, waits));
        }

        foreach (var chart in SystemCharts.Of(fit))
        {
            yield return chart;
        }
    }

    private static string Label(LawChoice service, LawFit law) =>
        law.Family + (law == service.Chosen ? " (chosen)" : "");

    private static Ink InkOf(LawChoice service, LawFit law) =>
        law == service.Chosen
            ? Ink.Formula with
            {
                Dashes = null,
                Thickness = 2.2,
            }
            : Ink.Of(1 + LawFamily.All.TakeWhile(family => family.Name != law.Family).Count()) with
            {
                Thickness = 1.3,
            };

    private static Chart Histogram(LawChoice service, string unit)
    {
        double[] values = service.Sample.Values;
        int stride = 1 + values.Length / MostHistogramValues;
        var chart = HistogramChart.Of(
            "Service times against the fitted laws",
            values.Where((_, i) => i % stride == 0),
            service.Ranking is [var best, ..] ? best.Distribution : service.Distribution,
            Axis.Duration("Service time", unit).Title
        );
        var bars = chart.Panels[0].Marks.OfType<Bars>().First();
        double from = Math.Max(0, bars.Items[0].From),
            to = bars.Items[^1].To;
        Mark[] curves =
        [
            .. service
                .Ranking.Reverse()
                .Select(law => new Line([
                    .. Enumerable
                        .Range(0, CurvePoints)
                        .Select(i => from + (to - from) * (i + 0.5) / CurvePoints)
                        .Select(time => new Point(time, law.Distribution.Density(time))),
                ])
                {
                    Label = Label(service, law),
                    Ink = InkOf(service, law),
                }),
        ];
        var panel = chart.Panels[0];
        return chart with
        {
            Note = stride == 1 ? chart.Note : $"One in {stride} of {Numbers.Count(values.Length, "value")}.",
            Panels =
            [
                panel with
                {
                    Y = panel.Y with { Max = 1.3 * bars.Items.Max(bar => bar.Height) },
                    Marks = [bars with { Label = "the log" }, .. curves],
                },
            ],
        };
    }

    private static Chart Quantiles(LawChoice service, string unit)
    {
        double[] values = service.Sample.Values;
        int[] ranks =
        [
            .. Enumerable
                .Range(0, MostQuantiles)
                .Select(i => (int)((i + 0.5) / MostQuantiles * values.Length))
                .Concat(
                    Enumerable
                        .Range(8, 10)
                        .Select(halvings =>
                            values.Length - 1 - Math.Max(values.Length >> halvings, Math.Min(4, values.Length >> 8))
                        )
                )
                .Distinct()
                .Order(),
        ];
        double top = values[ranks[^1]];
        Mark[] lines =
        [
            .. service
                .Ranking.Reverse()
                .Select(law => new Line([
                    .. ranks.Select(rank => new Point(
                        values[rank],
                        law.Distribution.Quantile((rank + 0.5) / values.Length)
                    )),
                ])
                {
                    Label = Label(service, law),
                    Ink = InkOf(service, law),
                }),
        ];
        var perfect = new Line([new(0, 0), new(top, top)])
        {
            Label = "a perfect fit",
            Ink = Ink.Guide with { Dashes = [3, 3] },
        };
        var panel = new Panel(
            Axis.Duration("The log's quantile", unit) with
            {
                Min = 0,
            },
            Axis.Duration("The law's quantile", unit) with
            {
                Min = 0,
                Max = 1.4 * top,
            },
            [perfect, .. lines]
        )
        {
            Height = 340,
        };
        return new Chart("Quantiles of the service times (Q-Q plot)", panel)
        {
            Note = "A law that falls below the diagonal on the right has too few long services, and understates waits.",
        };
    }

    private static Chart Rate(PoissonFit poisson, LogData log)
    {
        var (calendar, pattern) = (poisson.Calendar, poisson.Pattern);
        double hour = 3600 * log.Second,
            end = calendar.Open + (pattern.IsWeekly ? 6 * calendar.Day : 0);
        int weekdays = pattern.IsWeekly ? 7 : 1,
            slots = 1 + (int)(weekdays * calendar.Open / calendar.Slot / MostDots);
        Point[] seen =
        [
            .. calendar
                .Cells.GroupBy(cell => (Weekday: cell.Day % weekdays, Step: cell.Slot / slots))
                .Select(cells => new Point(
                    cells.Key.Weekday * calendar.Day
                        + cells.Average(cell => (cell.From + cell.To) / 2 - calendar.Origin - cell.Day * calendar.Day),
                    hour * cells.Sum(cell => (double)cell.Count) / cells.Sum(cell => cell.Length)
                )),
        ];
        var fitted = new Steps(
            [
                .. pattern
                    .Changes()
                    .Where(change => change.Time < end)
                    .Select(change => new Point(change.Time, hour * change.Rate)),
            ],
            end
        )
        {
            Label = "the fitted rate",
            Ink = Ink.Of(1),
        };
        var panel = new Panel(
            Axis.Time(calendar.Start, log.TimeUnit) with
            {
                Min = 0,
                Max = end,
            },
            new Axis("Arrivals per hour") { Min = 0 },
            new Dots(seen) { Label = "the log" },
            fitted
        );
        return new Chart(
            pattern.IsWeekly ? "Arrivals through the week"
                : calendar.HasDays ? "Arrivals through the day"
                : "Arrivals through the log",
            panel
        )
        {
            Note =
                $"Each dot is the rate over {Numbers.Plain(slots * calendar.Slot / log.Second / 60, 3)} "
                + $"min{(calendar.HasDays ? ", averaged over the log's days" : "")}.",
        };
    }

    private static Chart Waits(FitEvidence fit, WaitTails waits)
    {
        Line Curve(WaitTail tail, string name, int ink) =>
            new([.. tail.Shares.Select(point => new Point(point.Time, point.Share.Value))])
            {
                Label = $"{name}: mean {Numbers.Plain(tail.Mean.Value, 3)} {fit.Log.TimeUnit}",
                Ink = Ink.Of(ink),
            };

        string model = $"{FitWords.Name(waits.Kind)} fit{(waits.Kind == fit.Chosen.Kind ? "" : " (not used)")}";
        var panel = new Panel(
            Axis.Duration("Wait", fit.Log.TimeUnit) with
            {
                Min = 0,
            },
            new Axis("Share who wait longer") { Min = 0, IsShare = true },
            Curve(waits.Replay, "the log replayed", 0),
            Curve(waits.Model, model, 1)
        );
        string service =
            fit.Log.ArePaired ? "its own service times"
            : fit.Service is null ? "the placeholder's service times"
            : "service times drawn from the fitted law";
        return new Chart("Waits under the model and under the log", panel)
        {
            Note =
                $"Both have {Numbers.Count(fit.Servers, "server")}. The log is replayed with {service}. "
                + "It is one history, so some difference is chance.",
        };
    }
}
