using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using QueueSim.Cli.Commands;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Cli.Hosting;

/// <summary>Turns the words of a command line into a command and its flags.</summary>
internal static class CommandLineParser
{
    /// <exception cref="InputException">The words make no command.</exception>
    public static ParseResult Parse(string[] args)
    {
        var root = new RootCommand("Simulates queues, and gives their delays with honest confidence intervals.")
        {
            Flags.Verbose,
        };
        foreach (ToolCommand command in CommandList.Create())
        {
            root.Add(command);
        }

        foreach (Option option in root.Options)
        {
            if (option is HelpOption { Action: HelpAction usual })
            {
                option.Action = new HelpWithExamples(usual);
            }
        }

        List<string> words = args.Length == 0 ? ["--help"] : RepeatFlagsBeforeAssignments(args);
        ParseResult parsed = root.Parse(
            words,
            new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false }
        );
        if (parsed.Action is null or ParseErrorAction)
        {
            Check(parsed, words);
        }

        return parsed;
    }

    /// <summary>
    /// Reads "--vary a=1 b=2", or "--abandoned a b", as two flags. The parser's own setting for this would
    /// also swallow a file name that follows.
    /// </summary>
    private static List<string> RepeatFlagsBeforeAssignments(string[] args)
    {
        var words = new List<string>();
        foreach (string word in args)
        {
            if (
                (
                    words is [.., "--abandoned" or "--no-agent", _]
                    || (
                        words is [.., "--vary" or "--set" or "--target" or "--where", _]
                        && word.AsSpan().ContainsAny("=<>")
                    )
                )
                && !word.StartsWith('-')
                && !File.Exists(word)
            )
            {
                words.Add(words[^2]);
            }

            words.Add(word);
        }

        return words;
    }

    private static void Check(ParseResult parsed, List<string> words)
    {
        Command command = parsed.CommandResult.Command;
        string help = command is ToolCommand ? $"See: queuesim {command.Name} --help" : "See: queuesim --help";
        if (command is not ToolCommand)
        {
            string cure = Spelling.Cure(words[0], command.Subcommands.Select(known => known.Name));
            throw new InputException($"\"{Spelling.Excerpt(words[0])}\" is not a command; {cure} {help}");
        }

        // The parser takes an unknown flag for an argument, and then blames the wrong word.
        var flags = command.Options.Select(option => option.Name).Append(Flags.Verbose.Name).ToList();
        foreach (string word in words.TakeWhile(word => word != "--"))
        {
            string flag = word.Split('=', ':')[0];
            if (
                flag.StartsWith("--", StringComparison.Ordinal)
                && !flags.Contains(flag)
                && !command.Options.Any(option => option.Aliases.Contains(flag))
            )
            {
                throw new InputException(
                    $"{command.Name} has no flag {Spelling.Excerpt(flag)}; {Spelling.Cure(flag, flags)} {help}"
                );
            }
        }

        if (parsed.Errors.Count > 0)
        {
            throw new InputException(
                $"{string.Join(' ', parsed.Errors.Select(error => error.Message.ReplaceLineEndings(" ")))} {help}"
            );
        }
    }

    private sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            int code = usual.Invoke(parseResult);
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (
                string example in (parseResult.CommandResult.Command as ToolCommand)?.Examples
                    ?? ["queuesim new bank.json", "queuesim run bank.json"]
            )
            {
                output.WriteLine("  " + example);
            }

            return code;
        }
    }
}
