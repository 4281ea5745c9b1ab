using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;

namespace QueueSim.Cli.Slurm;

/// <summary>Slurm's own commands, found on the PATH.</summary>
internal static partial class SlurmTools
{
    /// <summary>The most tasks in one array; null if Slurm does not say.</summary>
    public static int? ArrayLimit() =>
        Call("scontrol", ["show", "config"], "") is (0, var config, _) ? ArrayLimit(config) : null;

    /// <summary>MaxArraySize bounds the indices, and max_array_tasks may allow fewer still.</summary>
    public static int? ArrayLimit(string config) =>
        ArraySetting()
            .Matches(config)
            .Min(setting => (int?)int.Parse(setting.Groups[1].Value, CultureInfo.InvariantCulture));

    /// <summary>Submits a script, and gives the job's id and, if sbatch names it, its cluster.</summary>
    public static (string Id, string? Cluster) Submit(IEnumerable<string> options, string script)
    {
        (_, string output, string error) = Call("sbatch", options, script)
            ?? throw new InputException(
                "--slurm needs sbatch, which is not on the PATH. "
                    + "Run this on the cluster's login node, or see the script with --dry-run."
            );

        // Not by the exit code: with --wait that is the job's own.
        Match job = JobId().Match(output);
        return job.Success
            ? (job.Groups[1].Value, job.Groups[2].Success ? job.Groups[2].Value : null)
            : throw new InputException($"sbatch submitted no job: {(error + output).Trim().ReplaceLineEndings(" ")}");
    }

    private static (int Code, string Output, string Error)? Call(
        string program,
        IEnumerable<string> arguments,
        string input
    )
    {
        try
        {
            using Process process = Process.Start(
                new ProcessStartInfo(program, arguments)
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            try
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // It refused its options and left without reading. Its message says why.
            }

            process.WaitForExit();
            return (process.ExitCode, output.Result, error.Result);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    [GeneratedRegex(@"\b(?:MaxArraySize|max_array_tasks) *= *([0-9]{1,9})")]
    private static partial Regex ArraySetting();

    [GeneratedRegex(@"^([0-9]+)(?:;(\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobId();
}
