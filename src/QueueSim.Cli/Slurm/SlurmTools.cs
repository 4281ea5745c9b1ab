using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Cli.Output;
using QueueSim.Model;

namespace QueueSim.Cli.Slurm;

/// <summary>Slurm's own commands, found on the PATH. Their messages are passed on as they come.</summary>
internal sealed partial class SlurmTools(Terminal terminal, CancellationToken cancellation)
{
    // One place is for the merge job, and Slurm refuses the job that would take the very last.
    private const int PlacesToLeave = 2;

    // The exit codes of a process that SIGINT or SIGTERM has ended.
    private const int EndedByInterrupt = 128 + 2;
    private const int EndedByTerminate = 128 + 15;

    /// <summary>The most tasks in one array; null if Slurm does not say.</summary>
    public int? ArrayLimit() =>
        Call("scontrol", ["show", "config"]) is (0, var config) ? ArrayLimit(config, JobsHeld()) : null;

    /// <summary>
    /// MaxArraySize bounds the indices, and max_array_tasks may allow fewer still. Each task also counts towards
    /// MaxJobCount, beside the jobs that Slurm holds already; with no room at all, sbatch waits for some.
    /// </summary>
    public static int? ArrayLimit(string config, int jobsHeld) =>
        ArraySetting()
            .Matches(config)
            .Min(setting =>
            {
                int value = int.Parse(setting.Groups[2].Value, CultureInfo.InvariantCulture);
                bool isForAll = setting.Groups[1].Value == "MaxJobCount";
                return (int?)(isForAll ? Math.Max(1, value - jobsHeld - PlacesToLeave) : value);
            });

    /// <summary>Submits a script, and gives the job's id and, if sbatch names it, its cluster.</summary>
    public (string Id, string? Cluster) Submit(IEnumerable<string> options, string script)
    {
        (int code, string output) = Sbatch(options, script);

        // Not by the exit code: with --wait that is the job's own.
        Match job = JobId().Match(output);
        PassOn(job.Success ? output.Remove(job.Index, job.Length) : output);
        if (job.Success)
        {
            return (job.Groups[1].Value, job.Groups[2].Success ? job.Groups[2].Value : null);
        }

        ThrowIfInterrupted(code);
        throw new InputException(
            code == 0
                ? "sbatch ended without giving a job's id. See with squeue whether it has submitted one."
                : $"sbatch submitted no job, and ended with code {code}. Mend what it names above."
        );
    }

    /// <summary>For options with which sbatch only says when the job would start.</summary>
    public void Test(IEnumerable<string> options, string script)
    {
        (int code, string output) = Sbatch(options, script);
        PassOn(output);
        ThrowIfInterrupted(code);
        if (code != 0)
        {
            throw new InputException(
                $"sbatch would submit no job, and ended with code {code}. Mend what it names above."
            );
        }
    }

    [GeneratedRegex(@"\b(MaxArraySize|max_array_tasks|MaxJobCount) *= *([0-9]{1,9})")]
    private static partial Regex ArraySetting();

    [GeneratedRegex(@"^([0-9]+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobId();

    // Jobs that have ended count too, until MinJobAge has passed. A cluster may hide other users' jobs.
    private int JobsHeld() =>
        Call("squeue", ["--all", "--array", "--states=all", "--noheader", "--format=%i"]) is (0, var jobs)
            ? jobs.AsSpan().Count('\n')
            : 0;

    private (int Code, string Output) Sbatch(IEnumerable<string> options, string script) =>
        Call("sbatch", options, script)
        ?? throw new InputException(
            "--slurm needs sbatch, which is not on the PATH. "
                + "Run this on the cluster's login node, or see the script with --dry-run."
        );

    // A signal to the whole process group may end sbatch before this program has heard it.
    private void ThrowIfInterrupted(int code)
    {
        if (cancellation.IsCancellationRequested || code is EndedByInterrupt or EndedByTerminate)
        {
            throw new OperationCanceledException();
        }
    }

    private void PassOn(string text) =>
        Array.ForEach(text.Split('\n', StringSplitOptions.RemoveEmptyEntries), terminal.Say);

    private (int Code, string Output)? Call(string program, IEnumerable<string> arguments, string input = "")
    {
        cancellation.ThrowIfCancellationRequested();
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // It would overrule the script's --array, and make an array of the merge job too.
        start.Environment.Remove("SBATCH_ARRAY_INX");
        try
        {
            using Process process = Process.Start(start)!;

            // Left alone, an sbatch that waits for room would submit its job after this program had ended.
            using CancellationTokenRegistration stop = cancellation.Register(process.Kill);
            Task<string> output = process.StandardOutput.ReadToEndAsync(CancellationToken.None);
            try
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // It refused its options and left without reading. Its message says why.
            }

            while (process.StandardError.ReadLine() is { } line)
            {
                terminal.Say(line);
            }

            process.WaitForExit();
            return (process.ExitCode, output.Result);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }
}
