using System.CommandLine;

namespace QueueSim.Cli.Commands;

/// <summary>One of the tool's commands: its flags, its examples for --help, and what it does.</summary>
internal abstract class ToolCommand(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>Does the job and gives the exit code. Bad input is thrown as an InputException.</summary>
    public abstract int Run(CommandContext context);

    /// <summary>The flags that change the scenario, which <see cref="CommandContext.Load()"/> applies.</summary>
    protected void AddScenarioFlags()
    {
        Add(Flags.Set);
        Add(Flags.Estimator);
        Add(Flags.Seed);
        Add(Flags.Precision);
    }

    /// <summary>The flags of a command that simulates and prints or saves what it found.</summary>
    protected void AddRunFlags()
    {
        Add(Flags.Format);
        Add(Flags.Threads);
        Add(Flags.Out);
    }
}
