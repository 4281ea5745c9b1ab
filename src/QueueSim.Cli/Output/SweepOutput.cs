using QueueSim.Cli.Commands;
using QueueSim.Estimation;
using QueueSim.Reporting;
using QueueSim.Reporting.Sweeps;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Cli.Output;

/// <summary>The output of a sweep, which is the same whether it was just run or is merged from a folder.</summary>
internal static class SweepOutput
{
    private const string JsonFile = "results.json";
    private const string CsvFile = "results.csv";
    private const string WorkbookFile = "results.xlsx";
    private const int NotesShown = 10;

    /// <summary>Gives the exit code.</summary>
    public static int Print(CommandContext context, SweepResult sweep)
    {
        switch (context.Format)
        {
            case OutputFormat.Json:
                context.Out.Write(sweep.ToJson());
                break;
            case OutputFormat.Csv:
                context.Out.Write(sweep.ToCsv());
                Warnings(sweep).ForEach(context.Terminal.Say);
                break;
            default:
                PrintTable(context.Terminal, sweep);
                break;
        }

        List<SweepPoint> refused = [.. sweep.Points.Where(point => point.Error is not null)];
        Notes(sweep, "error", refused.SelectMany(point => point.Error!.Split('\n').Select(line => (point, line))))
            .ForEach(context.Terminal.Say);
        int late = sweep.Points.Count(point => point.Result?.StoppedBy == StopReason.Time);
        if (late > 0)
        {
            context.Terminal.Say(
                $"The time limit (run.maxSeconds) stopped {Numbers.Count(late, "point")}, whose intervals are "
                    + "wider than asked."
            );
        }

        return refused.Count > 0 ? ExitCode.BadInput
            : late > 0 ? ExitCode.OutOfTime
            : ExitCode.Done;
    }

    /// <summary>For a sweep that merge will finish, which does not know what the sweep read.</summary>
    public static void KeepInputs(OutputFolder folder) =>
        Array.ForEach([JsonFile, CsvFile, WorkbookFile], folder.KeepIfInput);

    public static void Save(OutputFolder folder, SweepResult sweep)
    {
        folder.Write(JsonFile, sweep.ToJson());
        folder.Write(CsvFile, sweep.ToCsv());
        folder.Write(WorkbookFile, [SweepCsv.Sheet(sweep)]);
        foreach (Figure figure in sweep.Figures())
        {
            folder.Write(figure.FileName, figure.ToSvg());
        }
    }

    /// <summary>A row for each point and policy, and a column for each measure.</summary>
    private static void PrintTable(Terminal terminal, SweepResult sweep)
    {
        List<RunResult> results = [.. sweep.Points.Select(point => point.Result).OfType<RunResult>()];
        List<string> titles =
        [
            .. results
                .SelectMany(result => result.Results.Select(row => Cells.Title(row.Measure, result.TimeUnit)))
                .Distinct(),
        ];
        bool named = results.SelectMany(result => result.Results).DistinctBy(row => row.Policy).Skip(1).Any();
        string[] labels = [.. sweep.Paths, "Policy"];
        var table = new TextTable([.. labels, .. titles, "Note"]) { KeyColumns = labels.Length }.AlignRight([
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

        table.Write(terminal);
        terminal.Out.WriteLine();

        Warnings(sweep).ForEach(terminal.Paragraph);
        string confidence = results.Select(result => result.Confidence).Distinct().ToList() is [var only]
            ? $", with {Numbers.Percent(only)} confidence intervals"
            : "";
        terminal.Paragraph(
            $"{Numbers.Count(sweep.Points.Count)} of {Numbers.Count(sweep.Grid.Count, "point")}{confidence}."
        );
    }

    private static List<string> Warnings(SweepResult sweep) =>
        Notes(
            sweep,
            "warning",
            sweep.Points.SelectMany(point => (point.Result?.Warnings ?? []).Select(warning => (point, warning.Message)))
        );

    /// <summary>Says once what many points have in common.</summary>
    private static List<string> Notes(
        SweepResult sweep,
        string kind,
        IEnumerable<(SweepPoint Point, string Text)> notes
    )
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
