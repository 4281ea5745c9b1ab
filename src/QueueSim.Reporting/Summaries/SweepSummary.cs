using QueueSim.Estimation;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Sweeps;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Summaries;

/// <summary>The output of a sweep, which is the same whether it was just run or is merged from a folder.</summary>
internal sealed class SweepSummary(SweepResult sweep) : Summary.Content
{
    private const int NotesShown = 10;

    /// <summary>The files whose names do not depend on the results.</summary>
    public IEnumerable<OutputFile> DataFiles =>
        [
            OutputFile.Of("results.json", () => SweepJson.Text(sweep)),
            OutputFile.Csv("results.csv", WriteRows),
            OutputFile.Workbook("results.xlsx", () => [SweepCsv.Sheet(sweep, withClock: true)]),
        ];

    public override IEnumerable<Passage> Passages()
    {
        List<RunResult> results = [.. sweep.Points.Select(point => point.Result).OfType<RunResult>()];
        string confidence = results.Select(result => result.Confidence).Distinct().ToList() is [var only]
            ? $", with {Numbers.Percent(only)} confidence intervals"
            : "";
        return
        [
            Points(results),
            .. Warnings().Select(line => new Paragraph(line, ParagraphKind.Warning)),
            new Paragraph(
                $"{Numbers.Count(sweep.Points.Count)} of {Numbers.Count(sweep.Grid.Count, "point")}{confidence}."
            ),
            .. Problems().Select(line => new Paragraph(line, ParagraphKind.Problem)),
        ];
    }

    public override IEnumerable<ChartFile> Charts() =>
        SweepCharts.Of(
            sweep.Paths,
            [
                .. sweep
                    .Points.Where(point => point.Result is not null)
                    .Select(point => (sweep.ValuesAt(point), point.Result!)),
            ]
        );

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts) => [.. DataFiles, .. charts];

    public override void WriteJson(TextWriter output, Action<string> tell)
    {
        output.Write(SweepJson.Text(sweep));
        Problems().ForEach(tell);
    }

    public override void WriteCsv(TextWriter output, Action<string> tell)
    {
        WriteRows(output);
        Warnings().ForEach(tell);
        Problems().ForEach(tell);
    }

    private void WriteRows(TextWriter output) => CsvTable.Write(output, SweepCsv.Sheet(sweep, withClock: false));

    /// <summary>A row for each point and policy, and a column for each measure.</summary>
    private Table Points(List<RunResult> results)
    {
        List<string> titles =
        [
            .. results
                .SelectMany(result => result.Results.Select(row => Cells.Title(row.Measure, result.TimeUnit)))
                .Distinct(),
        ];
        bool named = results.SelectMany(result => result.Results).DistinctBy(row => row.Policy).Skip(1).Any();
        string[] labels = [.. sweep.Paths, "Policy"];
        var table = new TableBuilder([.. labels, .. titles, "Note"]) { KeyColumns = labels.Length }.AlignRight([
            .. Enumerable.Range(labels.Length, titles.Count),
        ]);
        foreach (SweepPoint point in sweep.Points)
        {
            string[] values = [.. sweep.ValuesAt(point)];
            if (point.Result is not { } result)
            {
                table.Add([.. values, "", .. titles.Select(_ => ""), "refused"]);
                continue;
            }

            string note = result.StoppedBy switch
            {
                StopReason.Time => "time limit",
                StopReason.Interrupt => "interrupted",
                _ => "",
            };
            foreach (IGrouping<string, Estimate> policy in result.Results.GroupBy(row => row.Policy))
            {
                string Cell(string title) =>
                    policy.FirstOrDefault(row => Cells.Title(row.Measure, result.TimeUnit) == title) is { } row
                        ? Cells.Of(row) + (Cells.WithFit(row) is { Length: > 0 } fit ? $"; with the fit {fit}" : "")
                        : "";

                table.Add([.. values, named ? policy.Key : "", .. titles.Select(Cell), note]);
            }
        }

        return table.ToTable();
    }

    private List<string> Problems()
    {
        List<string> lines = Notes(
            "error",
            sweep.Points.SelectMany(point => (point.Error?.Split('\n') ?? []).Select(line => (point, line)))
        );
        if (sweep.Points.Count(point => point.Result?.StoppedBy == StopReason.Time) is > 0 and int late)
        {
            lines.Add(
                $"The time limit (run.maxSeconds) stopped {Numbers.Count(late, "point")}, whose intervals are "
                    + "wider than asked."
            );
        }

        return sweep.Lack is { } lack ? [.. lines, "warning: " + lack] : lines;
    }

    private List<string> Warnings() =>
        Notes(
            "warning",
            sweep.Points.SelectMany(point => (point.Result?.Warnings ?? []).Select(warning => (point, warning.Message)))
        );

    /// <summary>Says once what many points have in common.</summary>
    private List<string> Notes(string kind, IEnumerable<(SweepPoint Point, string Text)> notes)
    {
        List<string> lines =
        [
            .. notes
                .GroupBy(note => note.Text, note => note.Point.Index)
                .Select(same =>
                    $"{kind}: at {sweep.Grid.Describe(same.First())}"
                    + (same.Count() > 1 ? $" and {Numbers.Count(same.Count() - 1)} more" : "")
                    + $": {same.Key}"
                ),
        ];
        return lines.Count <= NotesShown
            ? lines
            :
            [
                .. lines[..NotesShown],
                $"{kind}: {Numbers.Count(lines.Count - NotesShown)} more are in the output of --format json.",
            ];
    }
}
