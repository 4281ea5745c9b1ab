using System.Collections.Concurrent;
using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Cli.Slurm;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Sweeps;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Cli.Commands;

internal sealed class SweepCommand : ToolCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        Description = "A key and its values: a,b,c or 1..400 or 0.5..0.95:0.05. Repeat it for a grid.",
        HelpName = "PATH=VALUES",
        Required = true,
    };

    private readonly Option<string> shard = new Option<string>("--shard")
    {
        Description = "Do only part K of N.",
        HelpName = "K/N",
    }.Checked(text => Shard.Parse(text) is not null, "K/N with K from 1 to N, such as 2/8");

    private readonly Option<string> slurm = Flags.Whole(
        "--slurm",
        "Submit N shards to Slurm as a job array, and a merge job after it. Needs --out.",
        1,
        int.MaxValue
    );
    private readonly Option<bool> dryRun = new("--dry-run")
    {
        Description = "With --slurm: print the job script, and submit nothing.",
    };
    private readonly Argument<string[]> sbatchOptions = new("SBATCH-OPTIONS")
    {
        Description = "With --slurm, after --: options for sbatch.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public SweepCommand()
        : base(
            "sweep",
            "Run a scenario over a grid of values. With --out, it keeps each point and can be resumed.",
            "queuesim sweep bank.json --vary servers=3..6",
            "queuesim sweep bank.json --vary servers=4..9 --vary arrivals.rate=40/h..70/h:10/h --out study",
            "queuesim sweep bank.json --vary run.seed=1..5000 --out study --slurm 50 -- --time=2:00:00"
        )
    {
        Add(Flags.File);
        Add(sbatchOptions);
        Add(vary);
        AddScenarioFlags();
        AddRunFlags();
        Add(shard);
        Add(slurm);
        Add(dryRun);
    }

    public override int Run(CommandContext context)
    {
        CheckFlags(context);
        var grid = new SweepGrid([.. context.Get(vary)!.Select(SweepAxis.Parse)]);
        var sweep = new Sweep(context.Simulator, context.LoadDocument(context.Get(Flags.File)), grid);
        sweep.Document.Watch(null, context.Cancellation);
        string? folder = context.Get(Flags.Out);
        context.NoteInputs(folder is null ? [] : sweep.DataFiles());

        // A sweep with a slip in it must not claim the folder, or the mended one would be refused.
        InputException? hopeless = folder is null ? null : sweep.ProblemOfEveryPoint();
        if (context.GetWhole(slurm) is { } shards)
        {
            context.WarnOfDoubts(sweep.Document);
            return hopeless is null ? Submit(context, sweep, folder!, (int)shards) : throw hopeless;
        }

        SweepFolder? store =
            folder is null || hopeless is not null ? null : SweepFolder.Claim(folder, SweepManifest.Of(sweep));
        Shard part = context.Get(shard) is { } text ? Shard.Parse(text)! : Shard.Whole;
        SweepResult result = RunPoints(context, sweep, [.. part.PointsOf(grid)], store);
        int code = SweepOutput.Print(context, result);
        context.WarnOfDoubts(sweep.Document);
        if (store is not null && result.IsComplete)
        {
            SweepOutput.Save(context.OutFolder!, result);
            return code;
        }

        if (store is not null)
        {
            SweepOutput.KeepInputs(context.OutFolder!);
        }

        if (context.Cancellation.IsCancellationRequested)
        {
            context.Terminal.Say(
                store is null
                    ? "Interrupted. With --out DIR, a sweep can be resumed."
                    : "Interrupted. Run the same command again to do the rest."
            );
            return ExitCode.Interrupted;
        }

        return code;
    }

    private static SweepResult RunPoints(CommandContext context, Sweep sweep, List<int> wanted, SweepFolder? store)
    {
        var points = new ConcurrentBag<SweepPoint>(wanted.Select(point => store?.Read(point)).OfType<SweepPoint>());
        List<int> missing = [.. wanted.Except(points.Select(point => point.Index))];
        if (!points.IsEmpty)
        {
            context.Terminal.Say(
                $"Found {Numbers.Count(points.Count)} of {Numbers.Count(wanted.Count, "point")} done already."
            );
        }

        context.Log?.Information("Simulating {Points} points on {Threads} threads", missing.Count, context.Threads);
        using (var bar = new ProgressLine(context.Terminal, context.Log))
        {
            void ShowProgress() =>
                bar.Report(
                    $"{Numbers.Count(points.Count)} of {Numbers.Count(wanted.Count, "point")}",
                    (double)points.Count / wanted.Count
                );

            ShowProgress();
            sweep.Run(
                missing,
                new RunOptions { Threads = context.Threads, Cancellation = context.Cancellation },
                point =>
                {
                    context.ExpectResults();
                    if (point.IsFinished && store is not null)
                    {
                        Keep(store, point);
                    }

                    points.Add(point);
                    ShowProgress();
                }
            );
        }

        return new SweepResult(sweep.Grid, [.. points.OrderBy(point => point.Index)]);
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

    private void CheckFlags(CommandContext context)
    {
        bool onSlurm = context.Get(slurm) is not null;
        string? fault = context.Get(sbatchOptions) switch
        {
            [var word, ..] when !onSlurm || !word.StartsWith('-') =>
                $"\"{word}\" is not expected. Join values with commas and no spaces; "
                    + "options for sbatch need --slurm, and follow --.",
            _ when onSlurm && context.Get(Flags.Out) is null =>
                "--slurm needs --out DIR, a folder that every node can reach.",
            _ when onSlurm && context.Get(shard) is not null => "--slurm makes the shards itself. Leave out --shard.",
            _ when !onSlurm && context.Get(dryRun) =>
                "--dry-run prints the job script of --slurm N. Add that, or check the scenario with: queuesim validate",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    private int Submit(CommandContext context, Sweep sweep, string folder, int shards)
    {
        List<string> arguments = [Path.GetFullPath(context.Get(Flags.File))];
        foreach (Option<string[]> flag in new[] { vary, Flags.Set })
        {
            arguments.AddRange((context.Get(flag) ?? []).SelectMany(value => new[] { flag.Name, value }));
        }

        foreach (Option<string> flag in new[] { Flags.Estimator, Flags.Seed, Flags.Precision })
        {
            arguments.AddRange(context.Get(flag) is { } value ? [flag.Name, value] : []);
        }

        var job = new SlurmJob(arguments, Path.GetFullPath(folder), shards)
        {
            Threads = context.GetWhole(Flags.Threads),
            Verbose = context.Log is not null,
            UserOptions = SbatchOptions.Read(context.Get(sbatchOptions)),
        };
        new SlurmSubmission(context).Run(job, SweepManifest.Of(sweep), context.Get(dryRun));
        return ExitCode.Done;
    }
}
