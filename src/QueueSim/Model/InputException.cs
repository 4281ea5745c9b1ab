namespace QueueSim.Model;

/// <summary>One thing wrong with what the user gave.</summary>
/// <param name="Message">The cause and the cure.</param>
public sealed record InputProblem(string Message)
{
    /// <summary>The file at fault.</summary>
    public string? File { get; init; }

    /// <summary>The line in that file, from 1.</summary>
    public long? Line { get; init; }

    /// <summary>The scenario's key at fault, as a dotted path such as stations.desk.servers.</summary>
    public string? Key { get; init; }

    /// <summary>The name of the policy in which the problem arises, where there are several.</summary>
    public string? Policy { get; init; }

    /// <summary>The place and the message, on one line.</summary>
    public override string ToString()
    {
        string? place = File is not null && Line is not null ? $"{File}:{Line}" : File;
        return string.Join(
            ": ",
            new[] { place, Policy is null ? null : $"policy \"{Policy}\"", Key, Message }.Where(part =>
                !string.IsNullOrEmpty(part)
            )
        );
    }
}

/// <summary>The input cannot be used. It lists every problem found.</summary>
public sealed class InputException(IReadOnlyList<InputProblem> problems)
    : Exception(string.Join(Environment.NewLine, problems))
{
    /// <summary>A single problem, with the scenario's key at fault if there is one.</summary>
    public InputException(string message, string? key = null)
        : this([new InputProblem(message) { Key = key }]) { }

    /// <summary>What is wrong, and where.</summary>
    public IReadOnlyList<InputProblem> Problems { get; } = problems;
}
