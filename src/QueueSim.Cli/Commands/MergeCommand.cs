using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Reporting.Sweeps;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Cli.Commands;

internal sealed class MergeCommand : ToolCommand
{
    private const int GapsNamed = 20;

    private readonly Argument<string> directory = new("DIR") { Description = "The folder that sweep --out wrote." };
    private readonly Option<bool> partial = new("--partial")
    {
        Description = "Give the points that are there, even if some are missing.",
    };

    public MergeCommand()
        : base(
            "merge",
            "Join the points in a sweep's folder into its output and plots.",
            "queuesim merge study",
            "queuesim merge study --partial --format csv"
        )
    {
        Add(directory);
        Add(partial);
        Add(Flags.Format);
        Add(Flags.Out);
    }

    public override int Run(CommandContext context)
    {
        string folder = context.Get(directory);
        var store = SweepFolder.Open(folder);
        SweepGrid grid = store.Manifest.Grid;
        var result = new SweepResult(
            grid,
            [.. Enumerable.Range(0, grid.Count).Select(store.Read).OfType<SweepPoint>()]
        );
        List<int> gaps = [.. Enumerable.Range(0, grid.Count).Except(result.Points.Select(point => point.Index))];
        string lack = $"lacks {Numbers.Count(gaps.Count)} of its {Numbers.Count(grid.Count, "point")}";
        if (gaps.Count > 0 && !context.Get(partial))
        {
            throw new InputException([
                new InputProblem($"{lack}. Run the sweep again to do them, or merge with --partial.") { File = folder },
                .. gaps.Take(GapsNamed)
                    .Select(gap => new InputProblem($"point {gap + 1} is missing: {grid.Describe(gap)}")),
                .. gaps.Count > GapsNamed
                    ? [new InputProblem($"so are points {Runs(gaps[GapsNamed..])}")]
                    : Array.Empty<InputProblem>(),
            ]);
        }

        int code = SweepOutput.Print(context, result);
        if (gaps.Count > 0)
        {
            context.Terminal.Say($"warning: {folder} {lack}: {Runs(gaps)}");
        }

        // Files beside the points are always those of the whole sweep.
        if ((context.Get(Flags.Out) ?? (gaps.Count == 0 ? folder : null)) is { } target)
        {
            SweepOutput.Save(context.FolderAt(target), result);
        }

        return code;
    }

    /// <summary>Points by their numbers from 1, as "3, 7-12".</summary>
    private static string Runs(List<int> points)
    {
        List<string> runs =
        [
            .. points
                .Select((point, i) => (Number: point + 1, Run: point - i))
                .GroupBy(point => point.Run, point => point.Number)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"),
        ];
        return string.Join(", ", runs.Take(100)) + (runs.Count > 100 ? ", ..." : "");
    }
}
