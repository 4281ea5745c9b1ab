using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Estimation;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Charts;

/// <summary>
/// Each measure of a sweep against the varied value, with a line for each policy and each setting of the other paths.
/// </summary>
internal static partial class SweepCharts
{
    private const int MostSeries = 12;
    private const int MostRows = 60;
    private const int MostDots = 30;

    /// <summary>
    /// A chart for each measure. A point has a value for each path, as the user wrote it; refused points are not
    /// passed.
    /// </summary>
    public static IReadOnlyList<ChartFile> Of(
        IReadOnlyList<string> paths,
        IReadOnlyList<(IReadOnlyList<string> Values, RunResult Result)> points
    )
    {
        if (points.Count == 0)
        {
            return [];
        }

        // The path with the most values goes along the axis, if they are numbers in one unit.
        int? along = Enumerable
            .Range(0, paths.Count)
            .Where(path => points.Select(point => Split(point.Values[path])?.Unit).Distinct().ToArray() is [not null])
            .OrderByDescending(path => points.DistinctBy(point => point.Values[path]).Count())
            .Select(path => (int?)path)
            .FirstOrDefault();
        bool hasPolicies = points.SelectMany(point => point.Result.Results).DistinctBy(row => row.Policy).Skip(1).Any();
        IEnumerable<Cell> cells = points.SelectMany(point =>
            point.Result.Results.Select(row => new Cell(
                string.Join(
                    ", ",
                    paths
                        .Select((path, i) => $"{path} = {point.Values[i]}")
                        .Where((_, i) => i != along)
                        .Prepend(row.Policy)
                        .Skip(hasPolicies ? 0 : 1)
                ),
                along is { } path ? Split(point.Values[path])!.Value.Number : double.NaN,
                row
            ))
        );

        RunResult first = points[0].Result;
        string note = $"Estimates with their {Numbers.Percent(first.Confidence)} intervals.";
        return
        [
            .. cells
                .GroupBy(cell => cell.Row.Measure)
                .Select(
                    (measure, index) =>
                    {
                        Axis y = Axis.Measure(measure.Key, first.TimeUnit);
                        string heading = MeasureWords.Heading(measure.Key, first.TimeUnit);
                        Chart chart = along is { } path
                            ? Lines(
                                $"{heading} against {paths[path]}",
                                note,
                                [.. measure],
                                AxisOf(paths[path], Split(points[0].Values[path])!.Value.Unit),
                                y
                            )
                            : Rows($"{heading} by {string.Join(" and ", paths)}", note, [.. measure], y);
                        return new ChartFile($"sweep-{index + 1}-{ChartFile.Stem(measure.Key)}.svg", chart);
                    }
                ),
        ];
    }

    private static Axis AxisOf(string path, string unit) => new(unit.Length > 0 ? $"{path} ({unit})" : path);

    private static Chart Lines(string title, string note, Cell[] cells, Axis x, Axis y)
    {
        IGrouping<string, Cell>[] series = [.. cells.GroupBy(cell => cell.Series)];
        List<Mark> marks = [],
            formulas = [];
        foreach ((int index, IGrouping<string, Cell> one) in series.Take(MostSeries).Index())
        {
            Cell[] ordered = [.. one.OrderBy(cell => cell.X)];
            Point[] line =
            [
                .. ordered.Select(cell => new Point(cell.X, cell.Row.Value, cell.Row.Lower, cell.Row.Upper)),
            ];
            marks.Add(new Line(line) { Label = one.Key.Length > 0 ? one.Key : "simulated", Ink = Ink.Of(index) });
            marks.Add(new Dots(line.Length <= MostDots ? line : []) { Ink = Ink.Of(index) });
            if (ordered.Any(cell => cell.Row.Exact is not null))
            {
                formulas.Add(
                    new Line([.. ordered.Select(cell => new Point(cell.X, cell.Row.Exact ?? double.NaN))])
                    {
                        Label = "formula",
                        Ink = Ink.Formula,
                    }
                );
            }
        }

        bool logX = SpansDecades(cells.Select(cell => cell.X)) && cells.DistinctBy(cell => cell.X).Count() <= MostDots;
        bool logY = SpansDecades(cells.Select(cell => cell.Row.Value));
        x = x with { IsLog = logX, IsWhole = cells.All(cell => double.IsInteger(cell.X)) };
        return new Chart(title, new Panel(x, y with { IsLog = logY }, [.. marks, .. formulas]) { Height = 300 })
        {
            Note = note + (logY ? " The scale is logarithmic." : "") + LeftOut(series.Length, MostSeries, "lines"),
        };
    }

    private static Chart Rows(string title, string note, Cell[] cells, Axis measure)
    {
        Cell[] shown = [.. cells.Take(MostRows)];
        var dots = new Dots([
            .. shown.Select((cell, row) => new Point(cell.Row.Value, row, cell.Row.Lower, cell.Row.Upper)),
        ]);
        return new Chart(
            title,
            new Panel(measure, new Axis("") { Rows = [.. shown.Select(cell => cell.Series)] }, dots)
        )
        {
            Note = note + LeftOut(cells.Length, MostRows, "rows"),
        };
    }

    private static string LeftOut(int count, int most, string things) =>
        count > most ? $" Only the first {most} of {Numbers.Count(count)} {things} are drawn." : "";

    private static bool SpansDecades(IEnumerable<double> values) =>
        values.Where(double.IsFinite).Order().ToArray() is [> 0 and var least, .., var greatest]
        && greatest >= 1000 * least;

    /// <summary>"50/h" as 50 and "/h"; null for a word.</summary>
    private static (double Number, string Unit)? Split(string value) =>
        Quantity().Match(value) is { Success: true } match
            ? (double.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture), match.Groups[2].Value)
            : null;

    [GeneratedRegex("""^"?(-?[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?) *(/?[a-z]*)"?$""")]
    private static partial Regex Quantity();

    private sealed record Cell(string Series, double X, Estimate Row);
}
