using System.Diagnostics;

namespace QueueSim.Workbench.Tests.Support;

/// <summary>The tool, started on a scratch folder as a user would start it.</summary>
internal sealed class RunningWorkbench : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;

    public RunningWorkbench()
    {
        process = Programs.Start(Programs.Workbench, ["--no-browser"], Scratch.Folder.Root);
        errors = process.StandardError.ReadToEndAsync();
        while (Address is null)
        {
            string line = process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(errors.Result);
            Address = line.Trim().StartsWith("http://", StringComparison.Ordinal) ? new Uri(line.Trim()) : null;
        }
    }

    public Scratch Scratch { get; } = new();

    public Uri Address { get; }

    /// <summary>Ends it, and fails if it has met a fault of its own.</summary>
    public void Dispose()
    {
        process.Kill();
        string said = process.StandardOutput.ReadToEnd().Replace("Ctrl-C stops it.", "") + errors.Result;
        process.Dispose();
        Scratch.Dispose();
        Assert.That(said.Trim(), Is.Empty);
    }
}
