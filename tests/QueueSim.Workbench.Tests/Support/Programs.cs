using System.Diagnostics;

namespace QueueSim.Workbench.Tests.Support;

/// <summary>Starts the two tools, as they were built for these tests.</summary>
internal static class Programs
{
    // It cannot share this folder, which lacks the packages that ASP.NET Core has within it.
    private static readonly string FolderOfQueuesim = AppContext.BaseDirectory.Replace(
        Path.Combine("tests", "QueueSim.Workbench.Tests"),
        Path.Combine("src", "QueueSim.Cli")
    );

    public static Process Start(string program, IEnumerable<string> words, string folder)
    {
        var start = new ProcessStartInfo(program, words)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = FolderOfQueuesim + Path.PathSeparator + start.Environment["PATH"];
        return Process.Start(start);
    }

    public static string Workbench { get; } = Path.Combine(AppContext.BaseDirectory, "queuesim-ui");

    public static (int Code, string Out, string Error) Finish(this Process process)
    {
        using (process)
        {
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
        }
    }

    /// <summary>Skips a test for want of a program, except in CI, which must have it.</summary>
    public static string Find(params string[] names)
    {
        string found = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .SelectMany(_ => names, Path.Combine)
            .FirstOrDefault(File.Exists);
        if (found is null)
        {
            string reason = $"{names[0]} is not on the PATH, so the workbench was not tried in a browser.";
            Assert.That(Environment.GetEnvironmentVariable("CI"), Is.Not.EqualTo("true"), reason);
            Assert.Ignore(reason);
        }

        return found;
    }
}
