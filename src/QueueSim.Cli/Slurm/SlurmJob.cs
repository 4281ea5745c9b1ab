using System.Globalization;

namespace QueueSim.Cli.Slurm;

/// <summary>A sweep as Slurm is asked to run it: the scripts, and the options for sbatch.</summary>
/// <param name="Arguments">The scenario's full path, and the flags that decide the results.</param>
/// <param name="Folder">The full path of the sweep's folder.</param>
/// <param name="Shards">The number of tasks in the array.</param>
internal sealed record SlurmJob(IReadOnlyList<string> Arguments, string Folder, int Shards)
{
    /// <summary>The CPUs to ask for, for each task. A task uses as many as it is granted.</summary>
    public long? Threads { get; init; }

    public bool Verbose { get; init; }

    public SbatchOptions UserOptions { get; init; } = SbatchOptions.None;

    /// <summary>The words that start this program: its own path, or dotnet and its assembly.</summary>
    public IReadOnlyList<string> Program { get; init; } =
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(SlurmJob).Assembly.Location]
            : [Environment.ProcessPath!];

    public string LogFolder => Path.Combine(Folder, "logs");

    /// <summary>
    /// Indices start at 0, since the highest allowed is one less than MaxArraySize. The user's options overrule the
    /// #SBATCH lines.
    /// </summary>
    public string ShardScript =>
        string.Create(
            CultureInfo.InvariantCulture,
            $$$"""
            #!/bin/sh
            #SBATCH --job-name=queuesim
            #SBATCH --array=0-{{{Shards - 1}}}
            #SBATCH --nodes=1
            #SBATCH --cpus-per-task={{{Threads ?? 1}}}
            #SBATCH --requeue
            #SBATCH --open-mode=append
            # A requeued task starts again here, and passes over the points that are done.
            exec {{{Shell.Join([.. Program, "sweep", .. Arguments, "--out", Folder])}}}{{{(
                Verbose ? " --verbose" : ""
            )}}} \
              --shard "$((SLURM_ARRAY_TASK_ID + 1))/{{{Shards}}}" --threads "${SLURM_CPUS_ON_NODE:-1}"

            """
        );

    public string MergeScript =>
        $"""
            #!/bin/sh
            #SBATCH --job-name=queuesim-merge
            #SBATCH --nodes=1
            #SBATCH --requeue
            #SBATCH --open-mode=append
            exec {Shell.Join([.. Program, "merge", Folder])}

            """;

    /// <summary>The user's come last, so that one which lacks its value cannot take another for it.</summary>
    public IReadOnlyList<string> ShardOptions =>
        ["--parsable", Output("shard-%a.log", "shards.log"), .. UserOptions.Words];

    /// <summary>
    /// It follows the array however that ends: a refused point or a time limit makes a task's exit code other than 0,
    /// and the merge is what names any gaps.
    /// </summary>
    public IReadOnlyList<string> MergeOptions(string arrayId, string? cluster = null) =>
        [
            Output("merge.log", "merge.log"),
            .. UserOptions.Words,
            .. cluster is null ? [] : new[] { $"--clusters={cluster}" },
            $"--dependency=afterany:{arrayId}",
            "--parsable",
        ];

    /// <summary>In sbatch's file patterns % is doubled, and a backslash turns every replacement off.</summary>
    private string Output(string pattern, string plainName) =>
        "--output="
        + (
            LogFolder.Contains('\\')
                ? Path.Combine(LogFolder.Replace(@"\", @"\\", StringComparison.Ordinal), plainName)
                : Path.Combine(LogFolder.Replace("%", "%%", StringComparison.Ordinal), pattern)
        );
}
