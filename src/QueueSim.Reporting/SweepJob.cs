using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Summaries;
using QueueSim.Reporting.Sweeps;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting;

/// <summary>
/// A sweep that can be run in parts, by several processes at once. With a folder it keeps each point there as it ends,
/// so that it can be resumed and merged.
/// </summary>
public sealed class SweepJob
{
    private const int GapsNamed = 20;

    private readonly Sweep sweep;
    private readonly OutputFolder? folder;
    private readonly Lazy<InputException?> problemOfEveryPoint;
    private SweepFolder? store;

    /// <summary>Describes a sweep. It runs and writes nothing.</summary>
    /// <param name="simulator">Runs the points.</param>
    /// <param name="document">The scenario.</param>
    /// <param name="vary">For each key, PATH=VALUES: servers=2,3,5 or arrivals.rate=0.5..0.9:0.1.</param>
    /// <param name="folder">Where the points and the output are kept; with none, nothing is.</param>
    /// <exception cref="InputException">The values cannot be read, or give too many points.</exception>
    public SweepJob(
        Simulator simulator,
        ScenarioDocument document,
        IReadOnlyList<string> vary,
        OutputFolder? folder = null
    )
    {
        sweep = new(simulator, document, new([.. vary.Select(SweepAxis.Parse)]));
        this.folder = folder;
        problemOfEveryPoint = new(sweep.ProblemOfEveryPoint);
    }

    /// <summary>How many points the grid has.</summary>
    public int Points => sweep.Grid.Count;

    private SweepManifest Manifest => field ??= SweepManifest.Of(sweep);

    /// <summary>The points that a sweep's folder holds, whichever release wrote them.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="partial">Whether to give those that are there, even if some are missing.</param>
    /// <exception cref="InputException">The folder holds no sweep, or lacks some points.</exception>
    public static SweepResult Merge(string folder, bool partial = false)
    {
        var store = SweepFolder.Open(folder);
        SweepGrid grid = store.Manifest.Grid;
        SweepPoint[] points = [.. Enumerable.Range(0, grid.Count).Select(store.Read).OfType<SweepPoint>()];
        List<int> gaps = [.. Enumerable.Range(0, grid.Count).Except(points.Select(point => point.Index))];
        string lack = $"lacks {Numbers.Count(gaps.Count)} of its {Numbers.Count(grid.Count, "point")}";
        if (gaps.Count > 0 && !partial)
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

        return new(grid, points) { Lack = gaps.Count > 0 ? $"{folder} {lack}: {Runs(gaps)}" : null };
    }

    /// <summary>Checks it without running or writing anything.</summary>
    /// <exception cref="InputException">No point can be run, or the folder holds another sweep.</exception>
    public void Check()
    {
        if (problemOfEveryPoint.Value is { } problem)
        {
            throw problem;
        }

        if (folder is not null)
        {
            SweepFolder.Holds(folder.Name, Manifest);
        }
    }

    /// <summary>
    /// Marks the folder as this sweep's, for parts that will run later and be merged. They then refuse to run if the
    /// scenario or its data have changed meanwhile.
    /// </summary>
    /// <exception cref="InputException">It fails <see cref="Check"/>, or the folder cannot be written.</exception>
    public void Claim()
    {
        Check();
        Open();
        Save(new(sweep.Grid, []));
    }

    /// <summary>
    /// Runs the points that the folder does not hold yet. A point that cannot be run has an error in place of a result.
    /// After a cancellation, it gives the points that were begun.
    /// </summary>
    /// <param name="shard">Which part to run, from 1.</param>
    /// <param name="shards">How many parts there are. They take points in turn, so they share a costly stretch.</param>
    /// <param name="options">Threads, cancellation, and progress, told at the start and as each point ends.</param>
    /// <exception cref="InputException">The folder holds another sweep, or cannot be written.</exception>
    public SweepResult Run(int shard = 1, int shards = 1, RunOptions? options = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(shard, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(shard, shards);
        Open();
        List<int> wanted = [.. Enumerable.Range(0, Points).Where(point => point % shards == shard - 1)];
        List<SweepPoint> done = [.. wanted.Select(point => store?.Read(point)).OfType<SweepPoint>()];
        if (done.Count > 0)
        {
            folder!.Tell($"Found {Numbers.Count(done.Count)} of {Numbers.Count(wanted.Count, "point")} done already.");
        }

        return sweep.Run(wanted, done, options ?? new(), store is null ? null : point => Keep(store, point));
    }

    /// <summary>
    /// Writes the files of what <see cref="Run"/> gave beside the points, if that is the whole sweep. Otherwise they
    /// are left to a merge, and any input that they would replace is kept now.
    /// </summary>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public void Save(SweepResult result)
    {
        if (store is null)
        {
            return;
        }

        if (result.IsComplete)
        {
            folder!.Write(result.Summarize().Files);
            return;
        }

        foreach (OutputFile file in new SweepSummary(result).DataFiles)
        {
            folder!.KeepIfInput(file.Name);
        }
    }

    // A sweep with a slip in it must not claim the folder, or the mended one would be refused.
    private void Open()
    {
        if (store is null && folder is not null && problemOfEveryPoint.Value is null)
        {
            store = SweepFolder.Claim(folder.Name, Manifest);
            folder.AddInputs(sweep.DataFiles());
        }
    }

    private static void Keep(SweepFolder store, SweepPoint point)
    {
        try
        {
            store.Save(point);
        }
        catch (InputException failure)
        {
            throw new InputException([
                .. failure.Problems,
                new InputProblem(
                    "the sweep has stopped. The points written so far are safe, and the same command will do the rest."
                ),
            ]);
        }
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
