using System.CommandLine;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Comparison;

namespace QueueSim.Cli.Commands;

/// <summary>
/// What compare and plot are given: one or more files, joined into one scenario, and a measure to rank on.
/// </summary>
internal sealed class ComparisonInput
{
    private readonly CommandContext context;
    private readonly IReadOnlyList<Warning> warnings;
    private readonly Measure? by;

    public ComparisonInput(CommandContext context)
    {
        this.context = context;
        Loaded = [.. context.Get(Files).Select(path => (path, context.Load(path)))];
        foreach ((_, LoadedScenario file) in Loaded.Count > 1 ? Loaded : [])
        {
            // Alone first, while a problem can still be traced to its file.
            file.Use(context.Simulator.Validate);
        }

        (Scenario, warnings) = ScenarioFiles.Join([.. Loaded.Select(one => (one.Path, one.File.Scenario))]);
        try
        {
            by = context.Get(By) is { } text ? ScenarioText.ParseMeasure(text, Scenario) : null;
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(problem => problem with { Key = By.Name })]);
        }
    }

    public static Argument<string[]> Files { get; } =
        new("FILE")
        {
            Description = "A scenario with policies, or several scenarios, which count as policies.",
            Arity = ArgumentArity.OneOrMore,
        };

    public static Option<string> By { get; } =
        new("--by")
        {
            Description = "The measure to rank the policies on; by default, the first.",
            HelpName = "MEASURE",
        };

    public IReadOnlyList<(string Path, LoadedScenario File)> Loaded { get; }

    public Scenario Scenario { get; }

    public ComparisonResult Compare()
    {
        (RunResult result, Verdict verdict) = Simulate(options => context.Simulator.Compare(Scenario, by, options));
        return new(result with { Warnings = [.. warnings, .. result.Warnings] }, verdict);
    }

    /// <summary>Shows the work's progress, and locates its problems if there is only one file.</summary>
    public T Simulate<T>(Func<RunOptions, T> work) =>
        context.WithProgress(options => Loaded is [(_, var only)] ? only.Use(_ => work(options)) : work(options));
}
