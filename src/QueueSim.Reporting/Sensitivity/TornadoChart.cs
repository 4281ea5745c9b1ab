using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sensitivity;

namespace QueueSim.Reporting.Sensitivity;

/// <summary>For each measure, what a little more or less of each number would do, the largest first.</summary>
internal static class TornadoChart
{
    private const double SmallChange = 0.01;
    private const int MostPanels = 12;
    private const int MostRows = 15;

    public static Chart Of(SensitivityResult found)
    {
        bool hasPolicies = found.Slopes.DistinctBy(slope => slope.Level.Policy).Count() > 1;

        // One server more and 1% more calls do not belong on one axis.
        var groups = found
            .Slopes.Where(slope => slope.Level.Value > 0)
            .GroupBy(slope => (slope.Level, slope.Parameter.IsWhole))
            .ToList();
        Panel[] panels =
        [
            .. groups
                .Take(MostPanels)
                .Select(slopes =>
                    PanelOf(
                        MeasureWords.Heading(slopes.Key.Level.Measure, found.Result.TimeUnit)
                            + (hasPolicies ? $", under \"{slopes.Key.Level.Policy}\"" : "")
                            + (slopes.Key.IsWhole ? ": with one more or fewer" : ": with 1% more or less"),
                        [.. slopes.GroupBy(slope => slope.Parameter).Take(MostRows)]
                    )
                ),
        ];
        bool isCut =
            groups.Count > MostPanels
            || groups.Exists(slopes => slopes.DistinctBy(slope => slope.Parameter).Count() > MostRows);
        return new Chart("What moves each measure", panels)
        {
            Note =
                "A bar is the measure's change, as a share of its present value. "
                + $"Whiskers are {Numbers.Percent(found.Result.Confidence)} intervals."
                + (isCut ? $" At most {MostPanels} panels of {MostRows} rows are drawn." : ""),
        };
    }

    private static Panel PanelOf(string title, IGrouping<Parameter, Slope>[] rows)
    {
        Mark[] Side(int sign, string label, Ink ink)
        {
            Point[] ends =
            [
                .. from row in rows.Index()
                from slope in row.Item
                where (slope.Change ?? sign) == sign
                let factor = (slope.Change is null ? sign * SmallChange * slope.Parameter.Value : 1) / slope.Level.Value
                select new Point(factor * slope.Value, row.Index, factor * slope.Lower, factor * slope.Upper),
            ];
            return
            [
                new Spans([.. ends.Select(end => ((int)end.Y, 0.0, end.X))]) { Label = label, Ink = ink },
                new Dots(ends) { Ink = ink },
            ];
        }

        return new(
            new Axis("") { IsShare = true },
            new Axis(title) { Rows = [.. rows.Select(row => row.Key.Path)] },
            [new XRule(0) { Ink = Ink.Guide }, .. Side(1, "more", Ink.Of(1)), .. Side(-1, "less", Ink.Of(0))]
        );
    }
}
