using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace QueueSim.Cli.Commands;

internal enum OutputFormat
{
    Table,
    Json,
    Csv,
}

/// <summary>The arguments and flags that commands share.</summary>
internal static class Flags
{
    public const int MostThreads = 1024;

    public static Argument<string> File { get; } = new("FILE") { Description = "A scenario, in JSON." };

    public static Option<string> Format { get; } =
        new Option<string>("--format")
        {
            Description = "How to print the results.",
            HelpName = "table|json|csv",
        }.Checked(text => text.ToLowerInvariant() is "table" or "json" or "csv", "table, json or csv");

    public static Option<string[]> Set { get; } =
        new("--set")
        {
            Description = "Replace a key of the scenario, as in arrivals.rate=0.8. May be repeated.",
            HelpName = "PATH=VALUE",
        };

    public static Option<string> Estimator { get; } =
        new("--estimator")
        {
            Description = "auto, raw, or others joined with +, as in lindley+control.",
            HelpName = "NAME",
        };

    public static Option<string> Seed { get; } =
        Whole("--seed", "The same seed gives the same results.", long.MinValue, long.MaxValue);

    public static Option<string> Precision { get; } =
        new Option<string>("--precision")
        {
            Description = "Stop when every interval is within this share of its estimate, as in 0.01 or 1%.",
            HelpName = "SHARE",
        }.Checked(text => Share(text) is > 0 and < 1, "a share above 0 and below 1, such as 0.01 or 1%");

    public static Option<string> Threads { get; } =
        Whole("--threads", "How many threads simulate; by default, one for each core.", 1, MostThreads);

    public static Option<string> Out { get; } =
        new Option<string>("--out") { Description = "A folder for the output files.", HelpName = "DIR" }.Checked(
            text => text.Length > 0 && !System.IO.File.Exists(text),
            "a folder"
        );

    public static Option<bool> Verbose { get; } =
        new("--verbose", "-v")
        {
            Description = "Log each step to standard error.",
            Recursive = true,
            Arity = ArgumentArity.Zero,
        };

    /// <summary>
    /// A flag for a whole number, which <see cref="CommandContext.GetWhole"/> reads. It may be written 1e6.
    /// </summary>
    public static Option<string> Whole(string name, string description, long least, long most) =>
        new Option<string>(name) { Description = description, HelpName = "N" }.Checked(
            text => Whole(text) is { } number && number >= least && number <= most,
            least == long.MinValue ? "a whole number"
                : most == long.MaxValue ? $"a whole number from {least}"
                : $"a whole number from {least} to {most}"
        );

    public static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out long number) ? number : null;

    public static double? Share(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number / (text.EndsWith('%') ? 100 : 1)
            : null;

    /// <summary>Refuses other values with a message that says what is wanted.</summary>
    public static Option<string> Checked(this Option<string> option, Func<string, bool> accepts, string wanted)
    {
        option.Validators.Add(result =>
        {
            foreach (Token token in result.Tokens)
            {
                if (!accepts(token.Value))
                {
                    result.AddError($"{option.Name} takes {wanted}, not \"{token.Value}\".");
                }
            }
        });
        return option;
    }
}
