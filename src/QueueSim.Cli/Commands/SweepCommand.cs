using System.CommandLine;
using System.Globalization;
using QueueSim.Cli.Output;
using QueueSim.Cli.Slurm;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Scenarios;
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
    }.Checked(text => ShardOf(text) is not null, "K/N with K from 1 to N, such as 2/8");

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
        ScenarioDocument document = context.LoadDocument(context.Get(Flags.File)).Watched(null, context.Cancellation);
        var sweep = new SweepJob(context.Simulator, document, context.Get(vary)!, context.OutFolder);
        if (context.GetWhole(slurm) is { } shards)
        {
            try
            {
                sweep.Check();
            }
            finally
            {
                context.WarnOfDoubts(document);
            }

            return Submit(context, sweep, context.Get(Flags.Out)!, (int)shards);
        }

        SweepResult result = RunPoints(context, sweep);
        context.Print(result.Summarize());
        context.WarnOfDoubts(document);
        sweep.Save(result);
        if (context.Cancellation.IsCancellationRequested && (context.OutFolder is null || !result.IsComplete))
        {
            context.Terminal.Say(
                context.OutFolder is null
                    ? "Interrupted. With --out DIR, a sweep can be resumed."
                    : "Interrupted. Run the same command again to do the rest."
            );
            return ExitCode.Interrupted;
        }

        return ExitCode.Of(result);
    }

    /// <summary>Reads K/N; null for anything else.</summary>
    private static (int Number, int Count)? ShardOf(string text) =>
        text.Split('/') is [var k, var n]
        && int.TryParse(k, CultureInfo.InvariantCulture, out int number)
        && int.TryParse(n, CultureInfo.InvariantCulture, out int count)
        && number >= 1
        && number <= count
            ? (number, count)
            : null;

    private SweepResult RunPoints(CommandContext context, SweepJob sweep)
    {
        (int number, int count) = ShardOf(context.Get(shard) ?? "1/1")!.Value;
        context.Log?.Information("Simulating on {Threads} threads", context.Threads);
        using var progress = new PointsDone(context);
        return sweep.Run(
            number,
            count,
            new RunOptions
            {
                Threads = context.Threads,
                Cancellation = context.Cancellation,
                Progress = progress,
            }
        );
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

    private int Submit(CommandContext context, SweepJob sweep, string folder, int shards)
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
        new SlurmSubmission(context).Run(job, sweep, context.Get(dryRun));
        return ExitCode.Done;
    }

    /// <summary>Its bar waits for the first report, so that it does not run over what is said of the folder.</summary>
    private sealed class PointsDone(CommandContext context) : IProgress<RunProgress>, IDisposable
    {
        private ProgressLine? bar;

        public void Report(RunProgress value)
        {
            if (value.Fraction > 0)
            {
                context.ExpectResults();
            }

            bar ??= new(context.Terminal, context.Log);
            bar.Report(value.Stage!, value.Fraction);
        }

        public void Dispose() => bar?.Dispose();
    }
}
