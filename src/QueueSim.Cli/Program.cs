using System.CommandLine;
using QueueSim.Cli.Commands;
using QueueSim.Cli.Hosting;
using QueueSim.Cli.Output;
using QueueSim.Model;

namespace QueueSim.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        Rehearsal.StartFor(args);
        return Run(args, Terminal.Open());
    }

    /// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit code.</summary>
    internal static int Run(string[] args, Terminal terminal)
    {
        try
        {
            int code = Dispatch(args, terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (Exception error)
        {
            return Explain(error, terminal);
        }
    }

    private static int Dispatch(string[] args, Terminal terminal)
    {
        // It starts on another core while the words and the scenario are read.
        using var host = new ToolHost(verbose: Array.Exists(args, word => word is "--verbose" or "-v"));
        ParseResult parsed = CommandLineParser.Parse(args);
        if (parsed.Action is not null)
        {
            // --help, --version or a shell's request for completions.
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
        }

        var command = (ToolCommand)parsed.CommandResult.Command;
        return command.Run(new CommandContext(parsed, host, terminal));
    }

    private static int Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case AggregateException { InnerException: { } first }:
                return Explain(first, terminal);
            case InputException input:
                foreach (InputProblem problem in input.Problems)
                {
                    terminal.Say("error: " + problem);
                }

                return ExitCode.BadInput;
            case OperationCanceledException:
                terminal.Say("Interrupted.");
                return ExitCode.Interrupted;
            case IOException or UnauthorizedAccessException:
                terminal.Say("error: " + error.Message);
                return ExitCode.BadInput;
            default:
                terminal.Say(
                    "QueueSim failed through a fault of its own. "
                        + "Please report it, with the command, the scenario and these lines:"
                );
                terminal.Error.WriteLine(error);
                return ExitCode.Fault;
        }
    }
}
