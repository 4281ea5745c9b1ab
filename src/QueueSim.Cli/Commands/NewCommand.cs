using System.CommandLine;
using QueueSim.Model;

namespace QueueSim.Cli.Commands;

internal sealed class NewCommand : ToolCommand
{
    private readonly Argument<string?> file = new("FILE")
    {
        Description = "Where to write it; by default, standard output.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public NewCommand()
        : base("new", "Write a commented scenario to start from.", "queuesim new bank.json")
    {
        Add(file);
    }

    public override int Run(CommandContext context)
    {
        using var starter = new StreamReader(typeof(NewCommand).Assembly.GetManifestResourceStream("starter.jsonc")!);
        if (context.Get(file) is not { Length: > 0 } path)
        {
            context.Out.Write(starter.ReadToEnd());
            return ExitCode.Done;
        }

        if (Path.Exists(path))
        {
            throw new InputException([new InputProblem("exists already. Choose another name.") { File = path }]);
        }

        if (Path.EndsInDirectorySeparator(path))
        {
            throw new InputException([new InputProblem("names a folder. Add a file's name.") { File = path }]);
        }

        context.WriteFile(path, output => output.Write(starter.ReadToEnd()));
        context.Terminal.Say($"Wrote {path}. Next: queuesim run {Shell.Quote(path)}");
        return ExitCode.Done;
    }
}
