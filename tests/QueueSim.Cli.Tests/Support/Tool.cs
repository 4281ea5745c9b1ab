using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using QueueSim.Cli.Output;

namespace QueueSim.Cli.Tests.Support;

/// <summary>What a command printed, and how it ended.</summary>
internal sealed record Outcome(int Code, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    public string[] Lines => Out.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');

    /// <summary>Fails the test, with the command's messages, unless it ended with this code.</summary>
    public Outcome Expect(int code = 0)
    {
        Assert.That(Code, Is.EqualTo(code), Error + Out);
        return this;
    }
}

/// <summary>Runs queuesim: within the test's process where that will do, since it is quicker.</summary>
internal static class Tool
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    public static string Program { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "queuesim.exe" : "queuesim");

    public static string ProjectRoot { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static Outcome Run(params string[] words)
    {
        using StringWriter output = new(),
            error = new();
        int code = Cli.Program.Run(words, new Terminal(output, error));
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>Starts any program, with this build of queuesim first on its PATH.</summary>
    public static Process Start(
        string program,
        IEnumerable<string> words,
        string folder = "",
        params (string Name, string Value)[] environment
    )
    {
        var start = new ProcessStartInfo(program, words)
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + start.Environment["PATH"];
        foreach ((string name, string value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start);
    }

    public static Outcome Finish(this Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail($"{process.StartInfo.FileName} did not end.");
            }

            return new Outcome(process.ExitCode, output.Result, error.Result);
        }
    }

    /// <summary>
    /// Starts the tool as a terminal would. A test run in the background would pass on an ignored SIGINT.
    /// </summary>
    public static Process StartInterruptible(params string[] words) =>
        Start("env", ["--default-signal=INT", Program, .. words]);

    public static void Interrupt(this Process process) =>
        Start("sh", ["-c", $"kill -INT {process.Id}"]).Finish().Expect();

    public static void WaitUntil(Func<bool> condition, string what)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.That(clock.Elapsed, Is.LessThan(TimeSpan.FromMinutes(3)), $"Waiting for {what}");
            Thread.Sleep(20);
        }
    }

    /// <summary>Skips a test for want of something, except in CI, which must have it all.</summary>
    public static void Skip(string reason)
    {
        Assert.That(Environment.GetEnvironmentVariable("CI"), Is.Not.EqualTo("true"), reason);
        Assert.Ignore(reason);
    }

    /// <summary>A sweep's JSON without the only part that differs from run to run.</summary>
    public static string WithoutTiming(string sweep)
    {
        JsonNode json = JsonNode.Parse(sweep);
        foreach (JsonNode point in json["points"].AsArray())
        {
            point["result"]?.AsObject().Remove("timing");
        }

        return json.ToJsonString();
    }

    /// <summary>Copies a part of the project into a folder, without what was built from it.</summary>
    public static void CopyFromProject(string part, string folder)
    {
        string source = Path.Combine(ProjectRoot, part);
        foreach (
            string file in Directory.Exists(source)
                ? Directory.GetFiles(source, "*", SearchOption.AllDirectories)
                : [source]
        )
        {
            string relative = Path.GetRelativePath(ProjectRoot, file);
            if (!relative.Split(Path.DirectorySeparatorChar).Any(name => name is "bin" or "obj"))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(folder, relative)));
                File.Copy(file, Path.Combine(folder, relative));
            }
        }
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "QueueSim.sln")) ? folder.FullName : FindRoot(folder.Parent);
}
