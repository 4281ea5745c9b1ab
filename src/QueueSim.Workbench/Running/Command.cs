namespace QueueSim.Workbench.Running;

/// <summary>The words with which queuesim gives the same answer, in the workbench's folder.</summary>
public sealed record Command(string Verb, params IReadOnlyList<string> Flags)
{
    /// <summary>The same with a flag for each value that is given.</summary>
    public Command With(string flag, params IEnumerable<string?> values) =>
        this with
        {
            Flags =
            [
                .. Flags,
                .. values.Where(value => !string.IsNullOrEmpty(value)).SelectMany(value => new[] { flag, value! }),
            ],
        };

    public Command WithSwitch(string flag, bool isOn) => isOn ? this with { Flags = [.. Flags, flag] } : this;

    public string For(string file) =>
        string.Join(' ', ["queuesim", Verb, Quote(file.StartsWith('-') ? "./" + file : file), .. Flags.Select(Quote)]);

    // Single quotes keep a word as text in a POSIX shell and in PowerShell, which escape a quote within differently.
    private static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-./=:+%".Contains(letter))
            ? word
            : $"'{word.Replace("'", OperatingSystem.IsWindows() ? "''" : @"'\''")}'";
}
