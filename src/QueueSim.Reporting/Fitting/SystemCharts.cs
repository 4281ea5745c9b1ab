using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Studies.Fitting;

namespace QueueSim.Reporting.Fitting;

/// <summary>The pictures of a fit to a log that has waits.</summary>
internal static class SystemCharts
{
    private const int CurvePoints = 80;
    private const int MostPanels = 6;
    private const int PanelHeight = 150;
    private const double Deviations = 1.96;

    // The waits of fewer customers are mostly luck, and would set the scale for all the rest.
    private const int FewestDrawn = 20;

    public static IEnumerable<ChartFile> Of(FitEvidence fit)
    {
        if (fit.Patience is { } patience)
        {
            yield return new("patience.svg", Patience(patience, fit.Log.TimeUnit));
        }

        if (fit.Past is { } past)
        {
            var hours = new Axis("Hour of the day") { IsWhole = true };
            yield return new("check-by-hour.svg", Check(fit, "hour", hours, past.Hours, 0));
            if (past.Days.Count > 0)
            {
                var days = new Axis($"Day of the log{(fit.DateOf(0) is null ? "" : $" (1 is {fit.Day(0)})")}")
                {
                    IsWhole = true,
                };
                yield return new("check-by-day.svg", Check(fit, "day", days, past.Days, 1));
            }
        }
    }

    private static Chart Patience(PatienceFit patience, string unit)
    {
        double end = Math.Max(patience.Reach, Math.Min(1.3 * patience.Steps[^1].From, patience.Steps[^1].To));
        var waited = Axis.Duration("Time waited so far", unit) with { Min = 0, Max = end };
        double[] times = [.. Enumerable.Range(0, CurvePoints + 1).Select(i => end * i / CurvePoints)];
        var rates = new Dots([
            .. patience.Steps.Select(step =>
            {
                double spread = Math.Exp(Deviations / Math.Sqrt(step.GaveUp));
                return new Point(
                    (step.From + Math.Min(step.To, end)) / 2,
                    step.Rate,
                    step.Rate / spread,
                    step.Rate * spread
                );
            }),
        ])
        {
            Label = "the log",
        };
        var fitted = new Steps(
            patience.IsExponential
                ? [new(0, 1 / patience.Mean)]
                : [.. patience.Steps.Select(step => new Point(step.From, step.Rate))],
            end
        )
        {
            Label = "the fitted law",
            Ink = Ink.Of(1),
        };
        return new Chart(
            "Patience: who gives up, and when",
            new Panel(waited, new Axis($"Hazard of giving up (per {unit})") { Min = 0 }, fitted, rates),
            new Panel(
                waited,
                new Axis("Share willing to wait longer")
                {
                    Min = 0,
                    Max = 1,
                    IsShare = true,
                },
                new Line([.. times.Select(time => new Point(time, Math.Exp(-patience.Hazard(time))))])
                {
                    Ink = Ink.Of(1),
                },
                new Line([.. times.Select(time => new Point(time, patience.Survival(time)))])
            )
        )
        {
            Note =
                "Above, the rate at which those who are still waiting give up, with 95% intervals. Below, Kaplan and "
                + "Meier's estimate, which allows for those who were served before they could give up.",
        };
    }

    private static Chart Check(FitEvidence fit, string unit, Axis x, IReadOnlyList<CheckedStretch> all, int first)
    {
        var stretches = all.Any(each => each.Customers >= FewestDrawn)
            ? [.. all.Where(each => each.Customers >= FewestDrawn)]
            : all;
        Point[] Points(int row, Func<CheckedMeasure, double> value) =>
            [.. stretches.Select(each => new Point(each.Number + first, value(each.Rows[row])))];
        var panels = fit.Past!.Rows.Index()
            .Where(row => row.Item.Measure.Kind != MeasureKind.AbandonProbability || fit.Patience is not null)
            .Take(MostPanels)
            .Select(row => new Panel(
                x,
                Axis.Measure(row.Item.Measure.Name, fit.Log.TimeUnit) with
                {
                    Min = 0,
                    IsShare = row.Item.Measure.Kind.DimensionOf() == Dimension.Share,
                },
                stretches.Count > 1
                    ? new Line(Points(row.Index, each => each.Estimate)) { Label = "the model", Ink = Ink.Of(1) }
                    : new Dots(Points(row.Index, each => each.Estimate)) { Label = "the model", Ink = Ink.Of(1) },
                new Dots(Points(row.Index, each => each.Observed)) { Label = "the log" }
            )
            {
                Height = PanelHeight,
            });
        return new Chart($"The model beside what happened, by {unit}", [.. panels])
        {
            Note =
                (fit.IsTrace ? "The model replays the log's own arrivals. " : "The model knows only the usual day. ")
                + "The log is one history, so some difference is chance."
                + (
                    stretches.Count < all.Count
                        ? $" Any {unit} with fewer than {FewestDrawn} customers is left out."
                        : ""
                ),
        };
    }
}
