using System.CommandLine;
using QueueSim.Cli.Commands;
using QueueSim.Cli.Hosting;
using QueueSim.Cli.Output;
using QueueSim.Model;

namespace QueueSim.Cli;

internal static class Program
{
    private const string OutOfMemory =
        "error: there is not enough memory for this job. Use fewer --threads, make the job smaller (fewer policies, "
        + "windows or customers inside at once, or a shorter log), or allow it more memory.";

    private static int Main(string[] args)
    {
        Rehearsal.StartFor(args);
        Terminal terminal = Terminal.Open();

        // Memory can run out on any thread, even in the code that would pass the fault on to this one.
        AppDomain.CurrentDomain.UnhandledException += (_, thrown) =>
        {
            lock (terminal)
            {
                Environment.Exit(Explain((Exception)thrown.ExceptionObject, terminal));
            }
        };
        return Run(args, terminal);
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
        // It starts on another core while the words and the scenario are read. What follows -- is for sbatch.
        bool verbose = args.TakeWhile(word => word != "--").Any(word => word is "--verbose" or "-v");
        using var host = new ToolHost(verbose, terminal.Error);
        ParseResult parsed = CommandLineParser.Parse(args);
        if (parsed.Action is not null)
        {
            // --help, --version or a shell's request for completions.
            return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
        }

        var command = (ToolCommand)parsed.CommandResult.Command;
        return command.Run(new CommandContext(parsed, host, terminal));
    }

    // It comes wrapped if a type's initializer or a task met it.
    private static bool IsOutOfMemory(Exception? error) =>
        error is not null && (error is OutOfMemoryException || IsOutOfMemory(error.InnerException));

    private static int Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case var _ when IsOutOfMemory(error):
                // A constant, written as it stands, since there may be no memory to build a text in.
                terminal.Error.WriteLine(OutOfMemory);
                return ExitCode.BadInput;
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
