using System.CommandLine;
using QueueSim.Cli.Hosting;
using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Scenarios;
using Serilog;

namespace QueueSim.Cli.Commands;

/// <summary>What a running command works with: its flags, the simulator and the terminal.</summary>
internal sealed class CommandContext(ParseResult parsed, ToolHost host, Terminal terminal)
{
    private readonly HashSet<string> inputs = [];

    public Simulator Simulator => host.Simulator;

    public ScenarioVocabulary Vocabulary => new(Simulator.DisciplineNames, Simulator.DispatchNames);

    /// <summary>Null without --verbose.</summary>
    public ILogger? Log => host.Log;

    /// <summary>Cancelled by Ctrl-C.</summary>
    public CancellationToken Cancellation => host.Interruption.Token;

    /// <summary>The words that were typed, as a shell would take them again.</summary>
    public string CommandLine => Shell.Join(parsed.Tokens.Select(token => token.Value).Prepend("queuesim"));

    public Terminal Terminal => terminal;

    public TextWriter Out => terminal.Out;

    public TextWriter Error => terminal.Error;

    public OutputFormat Format =>
        Get(Flags.Format) is { } name ? Enum.Parse<OutputFormat>(name, ignoreCase: true) : OutputFormat.Table;

    public int Threads => (int)(GetWhole(Flags.Threads) ?? Environment.ProcessorCount);

    /// <summary>Where every file is written; null without --out. It keeps the inputs noted before.</summary>
    public OutputFolder? OutFolder => field ??= Get(Flags.Out) is { } folder ? FolderAt(folder) : null;

    public OutputFolder FolderAt(string folder) => new(folder, inputs, terminal.Say);

    /// <summary>A file in the folder of --out, as messages name it.</summary>
    public string OutPath(string name) => Path.Combine(Get(Flags.Out)!, name);

    /// <summary>Writes a text that the user has named, whole or not at all.</summary>
    public void WriteFile(string path, Action<TextWriter> write) =>
        FolderAt(Path.GetDirectoryName(path) ?? "")
            .Write(Path.GetFileName(path), stream =>
            {
                using var output = new StreamWriter(stream, leaveOpen: true);
                write(output);
            });

    /// <summary>Names files that the command has read, so that its output does not destroy them.</summary>
    public void NoteInputs(params IEnumerable<string?> paths) =>
        inputs.UnionWith(paths.OfType<string>().Where(File.Exists).Select(path => Path.GetFullPath(path)));

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => parsed.GetValue(argument)!;

    public long? GetWhole(Option<string> option) => Get(option) is { } text ? Flags.Whole(text) : null;

    /// <summary>The scenario that <see cref="Flags.File"/> names, with the flags applied.</summary>
    public LoadedScenario Load() => Load(Get(Flags.File));

    public LoadedScenario Load(string path, Func<ScenarioDocument, Scenario>? read = null)
    {
        ScenarioDocument document = LoadDocument(path);
        Scenario scenario;
        using (var bar = new ProgressLine(terminal))
        {
            document = document.Watched(bar.Step("Reading data"), Cancellation);
            scenario = read is null ? document.Read(Vocabulary) : read(document);
        }

        WarnOfDoubts(document);
        Log?.Information(
            "Read {Path}: {Policies} policies, estimator {Estimator}, {@Run}",
            path,
            scenario.Policies.Count,
            scenario.Estimator,
            scenario.Run
        );
        return new LoadedScenario(document, scenario);
    }

    /// <summary>A scenario with the flags applied, not yet checked.</summary>
    public ScenarioDocument LoadDocument(string path)
    {
        ScenarioDocument document = ScenarioDocument.Load(path);
        foreach (string assignment in Get(Flags.Set) ?? [])
        {
            document = assignment.Split('=', 2) is [{ Length: > 0 } key, var value]
                ? document.With(key.Trim(), value)
                : throw new InputException($"--set takes PATH=VALUE, as in arrivals.rate=0.8, not \"{assignment}\".");
        }

        if (Get(Flags.Estimator) is { } estimator)
        {
            document = document.With("estimator", estimator);
        }

        if (GetWhole(Flags.Seed) is { } seed)
        {
            document = document.With("run.seed", FormattableString.Invariant($"{seed}"));
        }

        if (Get(Flags.Precision) is { } precision)
        {
            // A fixed size would otherwise overrule the flag.
            document = document
                .With("run.replications", "null")
                .With("run.customers", "null")
                .With("run.precision", FormattableString.Invariant($"{Flags.Share(precision):R}"));
        }

        NoteInputs([path, .. document.DataFiles]);
        return document;
    }

    /// <summary>Runs a simulation with the user's threads and Ctrl-C, and shows its progress on a terminal.</summary>
    public T WithProgress<T>(Func<RunOptions, T> work)
    {
        ExpectResults();
        using var bar = new ProgressLine(terminal, Log);
        Log?.Information("Simulating on {Threads} threads", Threads);
        return work(
            new RunOptions
            {
                Threads = Threads,
                Cancellation = Cancellation,
                Progress = bar,
            }
        );
    }

    /// <summary>From now on there are results to print, so a signal leaves time for that.</summary>
    public void ExpectResults() => host.Interruption.ExpectResults();

    public void WarnOfDoubts(ScenarioDocument document)
    {
        foreach (string doubt in document.Warnings)
        {
            terminal.Say("warning: " + doubt);
        }
    }

    /// <summary>Prints in the format that the user chose.</summary>
    public void Print(Summary summary)
    {
        switch (Format)
        {
            case OutputFormat.Json:
                summary.WriteJson(Out, terminal.Say);
                break;
            case OutputFormat.Csv:
                summary.WriteCsv(Out, terminal.Say);
                break;
            default:
                terminal.Print(summary.Passages);
                break;
        }
    }

    /// <summary>Prints an answer, writes its files if there is --out, and gives the exit code of its run.</summary>
    public int Deliver(Summary summary, RunResult result)
    {
        Log?.Information("Stopped by {Reason} after {Seconds:0.000} s", result.StoppedBy, result.Seconds);
        Print(summary);
        OutFolder?.Write(summary.Files);
        return ExitCode.Of(result);
    }
}
