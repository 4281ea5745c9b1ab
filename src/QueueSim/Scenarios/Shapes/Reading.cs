using System.Text.RegularExpressions;
using QueueSim.Model;
using QueueSim.Scenarios.Json;

namespace QueueSim.Scenarios.Shapes;

/// <summary>One pass over a document: the settings on which its values depend, and the problems found so far.</summary>
internal sealed partial class Reading(string? file, DocumentCache cache, ScenarioVocabulary vocabulary)
{
    private readonly List<InputProblem> problems = [];

    public DocumentCache Cache => cache;

    public ScenarioVocabulary Vocabulary => vocabulary;

    public string? TimeUnit { get; set; }

    public ClockStart? Start { get; set; }

    /// <summary>Whether the start is the traces' first timestamp, for want of a given one.</summary>
    public bool IsStartInferred { get; set; }

    /// <summary>Whether the start could not be read, so that clock times cannot be judged.</summary>
    public bool IsStartFaulty { get; set; }

    /// <summary>The traces that come from files, whose order the files' other columns follow.</summary>
    public Node FileTraces { get; set; } = Node.Array([], 1);

    /// <summary>How many times a problem was reported, repeats included.</summary>
    public int ProblemCount { get; private set; }

    /// <summary>Whether the list of problems is full, so that reading on would be wasted.</summary>
    public bool HasGivenUp => problems.Count >= Limits.ProblemsListed;

    /// <summary>Gives a problem the place of a value: its line, or else the command line.</summary>
    public static InputProblem Located(InputProblem problem, string? file, Node node) =>
        node.Line == Node.CommandLine
            ? problem with
            {
                File = file,
                Message = problem.Message + " (This value came from the command line.)",
            }
            : problem with
            {
                File = file,
                Line = node.Line,
                Message =
                    problem.Message
                    + (
                        node.IsOverridden && problem.Key is not null
                            ? " (Part of this came from the command line.)"
                            : ""
                    ),
            };

    /// <summary>Looks ahead at a value whose faults are reported where it stands; null if it has any.</summary>
    public static T? Quietly<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return null;
        }
    }

    public void Report(Place at, string message)
    {
        ProblemCount++;
        if (HasGivenUp)
        {
            return;
        }

        // A fault in what several policies inherit is found once for each.
        InputProblem problem = Located(
            new InputProblem(message) { Key = at.Key.Length > 0 ? at.Key : null, Policy = at.Policy },
            file,
            at.Node
        );
        if (!problems.Contains(problem))
        {
            problems.Add(problem);
        }
    }

    /// <summary>Runs a step that may throw for bad input, and reports what it throws at a place.</summary>
    public object? Guard(Place at, Func<object?> step)
    {
        try
        {
            return step();
        }
        catch (InputException error)
        {
            foreach (InputProblem problem in error.Problems)
            {
                Report(at, problem.ToString());
            }

            return null;
        }
        catch (ArgumentException error)
        {
            return at.Refuse(ParameterNote().Replace(error.Message, ""));
        }
    }

    /// <summary>Reads a value, unless an equal one has been read in the same setting.</summary>
    public object? Share(Shape shape, Place at) =>
        cache.Value(
            new Setting(
                shape,
                at.Node,
                at.IsUnitless,
                at.MayBeNegative,
                at.IsSigned,
                at.LawDepth,
                TimeUnit,
                Start,
                FileTraces
            ),
            () => shape.Read(at)
        );

    /// <exception cref="InputException">A problem was found.</exception>
    public void ThrowIfFaulty()
    {
        if (problems.Count > 0)
        {
            InputProblem[] more = HasGivenUp
                ? [new InputProblem($"only the first {Limits.ProblemsListed} problems are listed.") { File = file }]
                : [];
            throw new InputException([.. problems.OrderBy(problem => problem.Line), .. more]);
        }
    }

    [GeneratedRegex(@" \(Parameter '[^']*'\).*", RegexOptions.Singleline)]
    private static partial Regex ParameterNote();

    /// <summary>All that a shared value depends on.</summary>
    private sealed record Setting(
        Shape Shape,
        Node Node,
        bool IsUnitless,
        bool MayBeNegative,
        bool IsSigned,
        int LawDepth,
        string? TimeUnit,
        ClockStart? Start,
        Node? FileTraces
    );
}
