using QueueSim.Cli.Commands;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Scenarios;

namespace QueueSim.Cli.Slurm;

/// <summary>
/// Hands a sweep to Slurm, and tells the user how to follow it. From then on Slurm alone schedules it.
/// </summary>
internal sealed class SlurmSubmission(CommandContext context)
{
    private readonly Terminal terminal = context.Terminal;
    private readonly SlurmTools slurm = new(context.Terminal, context.Cancellation);

    public void Run(SlurmJob job, SweepJob sweep, bool dryRun)
    {
        job = Fit(job, sweep.Points, slurm.ArrayLimit());
        if (dryRun)
        {
            terminal.Out.Write(job.ShardScript);
            terminal.Say($"Nothing was submitted. This script would go to: sbatch {Shell.Join(job.ShardOptions)}");
            terminal.Say(
                $"A job that runs `queuesim merge` would go to: sbatch {Shell.Join(job.MergeOptions("ARRAY"))}"
            );
            return;
        }

        if (job.UserOptions.IsTestOnly)
        {
            slurm.Test(job.ShardOptions, job.ShardScript);
            terminal.Say("Nothing was submitted, because of --test-only. Slurm would accept the array.");
            return;
        }

        // Claimed now, so that a task refuses to run if the scenario is edited while it waits.
        sweep.Claim();
        Directory.CreateDirectory(job.LogFolder);
        (string array, string? cluster) = slurm.Submit(job.ShardOptions, job.ShardScript);
        terminal.Out.WriteLine(
            $"Submitted {Words.Count(sweep.Points, "point")} in {Words.Count(job.Shards, "shard")} "
                + $"as job array {array}."
        );
        terminal.Out.Flush();
        string merge = SubmitMerge(job, array, cluster);
        string where = cluster is null ? "" : $" --clusters={cluster}";
        var steps = new[]
        {
            $"Job {merge} will merge them into {Path.Combine(job.Folder, "results.json")} and results.csv.",
            $"  Follow:  squeue{where} --jobs={array},{merge}",
            $"  Logs:    {(job.UserOptions.MovesTheLogs ? "where your --output says" : job.LogFolder)}",
            $"  So far:  queuesim merge {Shell.Quote(job.Folder)} --partial",
            $"  Cancel:  scancel{where} {array} {merge}",
            "If tasks fail or are cancelled, run this command again: it does only what is missing.",
        };
        Array.ForEach(steps, line => terminal.Out.WriteLine(Words.Printable(line)));
    }

    /// <summary>
    /// No more shards than there are points, or than the cluster allows in an array. Each shard then does more.
    /// </summary>
    private SlurmJob Fit(SlurmJob job, int points, int? arrayLimit)
    {
        if (arrayLimit == 0)
        {
            throw new InputException(
                "this cluster allows no job arrays (MaxArraySize is 0). "
                    + "Submit a job for each part yourself, with sweep --shard K/N."
            );
        }

        int shards = Math.Min(job.Shards, Math.Min(points, arrayLimit ?? int.MaxValue));
        if (shards < job.Shards)
        {
            terminal.Say(
                $"Using {Words.Count(shards, "shard")}, not {Spelling.Show(job.Shards)}: "
                    + (shards == points ? "there are no more points." : "this cluster has room for no larger array.")
            );
        }

        return job with
        {
            Shards = shards,
        };
    }

    private string SubmitMerge(SlurmJob job, string array, string? cluster)
    {
        try
        {
            return slurm.Submit(job.MergeOptions(array, cluster), job.MergeScript).Id;
        }
        catch (Exception error) when (error is InputException or OperationCanceledException)
        {
            terminal.Say(
                "The array was submitted, but has no merge job. When it has ended, run: "
                    + $"queuesim merge {Shell.Quote(job.Folder)}"
            );
            throw;
        }
    }
}
