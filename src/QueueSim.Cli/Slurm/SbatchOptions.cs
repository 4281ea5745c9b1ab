using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Cli.Slurm;

/// <summary>
/// The user's options for sbatch, read as sbatch reads them: a long name may be cut short, letters may be joined as in
/// -HQ, and a value may be the next word.
/// </summary>
internal sealed class SbatchOptions
{
    private const string LettersWithNoValue = "hHOQsvVW";

    // Its value is optional, and so is never the next word.
    private const char NoKill = 'k';

    // The long options that never take the next word.
    private static readonly string[] Switches =
    [
        "contiguous",
        "exclusive",
        "get-user-env",
        "help",
        "hold",
        "ignore-pbs",
        "nice",
        "no-kill",
        "no-requeue",
        "overcommit",
        "oversubscribe",
        "parsable",
        "propagate",
        "quiet",
        "reboot",
        "requeue",
        "spread-job",
        "test-only",
        "usage",
        "use-min-nodes",
        "verbose",
        "version",
        "wait",
    ];

    private static readonly (string Name, char? Letter)[] Watched =
    [
        ("array", 'a'),
        ("wrap", null),
        ("help", 'h'),
        ("usage", null),
        ("version", 'V'),
        ("quiet", 'Q'),
        ("test-only", null),
        ("output", 'o'),
    ];

    private readonly List<string> words = [];

    public static SbatchOptions None { get; } = new();

    /// <summary>The words to pass on. They lack --quiet, which would hide the job's id.</summary>
    public IReadOnlyList<string> Words => words;

    /// <summary>Whether sbatch will only say when the job would start.</summary>
    public bool IsTestOnly { get; private set; }

    public bool MovesTheLogs { get; private set; }

    /// <exception cref="InputException">An option would spoil the array, or a word is no option.</exception>
    public static SbatchOptions Read(IEnumerable<string> given)
    {
        var options = new SbatchOptions();
        bool isValue = false;
        foreach (string word in given)
        {
            // An option of a later Slurm is assumed to take a value, but not at the cost of the next long option.
            if (isValue && !word.StartsWith("--", StringComparison.Ordinal))
            {
                options.words.Add(word);
                isValue = false;
                continue;
            }

            isValue = word switch
            {
                ['-', '-', _, ..] => options.AddLong(word),
                ['-', not '-', ..] => options.AddLetters(word),
                _ => throw new InputException(
                    $"\"{Spelling.Excerpt(word)}\" is not an option, so sbatch would take it for a script or for "
                        + "another job. Write each option as --name=VALUE, in quotes if it has spaces."
                ),
            };
        }

        return options;
    }

    /// <summary>Gives whether the next word is its value.</summary>
    private bool AddLong(string word)
    {
        // One letter alone begins several of sbatch's options, and it refuses those itself.
        string name = word[2..].Split('=')[0];
        bool Means(string option) => name.Length > 1 && option.StartsWith(name, StringComparison.Ordinal);
        if (Admit(Array.Find(Watched, option => Means(option.Name)).Name, word))
        {
            words.Add(word);
        }

        return !word.Contains('=') && !Switches.Any(Means);
    }

    /// <summary>Gives whether the next word is the last letter's value.</summary>
    private bool AddLetters(string word)
    {
        string kept = "-";
        bool takesNext = false;
        for (int i = 1; i < word.Length; i++)
        {
            char letter = word[i];
            kept += Admit(Array.Find(Watched, option => option.Letter == letter).Name, word) ? letter : "";
            if (!LettersWithNoValue.Contains(letter))
            {
                kept += word[(i + 1)..];
                takesNext = i == word.Length - 1 && letter != NoKill;
                break;
            }
        }

        words.AddRange(kept == "-" ? [] : [kept]);
        return takesNext;
    }

    /// <summary>Takes note of an option, and gives whether it is passed on.</summary>
    private bool Admit(string? name, string word)
    {
        IsTestOnly |= name == "test-only";
        MovesTheLogs |= name == "output";
        string? objection = name switch
        {
            "array" or "wrap" => "--slurm writes the array and its script. "
                + "To hold tasks back, use: scontrol update JobId=ID ArrayTaskThrottle=N",
            "help" or "usage" or "version" => "it would submit nothing. Run sbatch itself for that.",
            _ => null,
        };
        return objection is null
            ? name != "quiet"
            : throw new InputException(
                $"\"{Spelling.Excerpt(word)}\" is sbatch's --{name}, which cannot be passed on, since {objection}"
            );
    }
}
