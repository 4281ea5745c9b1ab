using System.Text;

namespace QueueSim.Scenarios.Csv;

/// <summary>Reads columns that are lined up with spaces as if tabs parted them.</summary>
/// <param name="text">The lines.</param>
/// <param name="gap">The fewest spaces that part two cells. With 2, a name or a timestamp may hold one.</param>
internal sealed class AlignedText(TextReader text, int gap) : TextReader
{
    private const int LinesCompared = 40;

    private string line = "";
    private int position;

    /// <summary>Whether most lines show values only when they are cut at spaces.</summary>
    public static bool Fits(IReadOnlyList<string> head, string separators)
    {
        string[] lines = [.. head.Where(each => each.Any(char.IsAsciiDigit)).TakeLast(LinesCompared)];
        return 2 * lines.Count(each => IsAligned(each.Trim(), separators)) > lines.Length;
    }

    public static string WithTabs(string line, int gap)
    {
        var cells = new StringBuilder(line.Length);
        var rest = line.AsSpan().Trim();
        bool isQuoted = false;
        while (!rest.IsEmpty)
        {
            int spaces = isQuoted ? 0 : rest.IndexOfAnyExcept(' ', '\t');
            bool parts = spaces >= gap || rest[..spaces].Contains('\t');
            isQuoted ^= rest[0] == '"';
            cells.Append(parts ? '\t' : rest[0]);
            rest = rest[(parts ? spaces : 1)..];
        }

        return line.StartsWith("# ", StringComparison.Ordinal) ? line : cells.ToString();
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int done = 0;
        while (done < buffer.Length && Peek() >= 0)
        {
            int length = Math.Min(buffer.Length - done, line.Length - position);
            line.AsSpan(position, length).CopyTo(buffer[done..]);
            (done, position) = (done + length, position + length);
        }

        return done;
    }

    public override int Read() => Peek() < 0 ? -1 : line[position++];

    public override int Peek()
    {
        if (position == line.Length && text.ReadLine() is { } next)
        {
            (line, position) = (WithTabs(next, gap) + "\n", 0);
        }

        return position < line.Length ? line[position] : -1;
    }

    private static bool IsAligned(string line, string separators)
    {
        bool IsValue(string cell) => CsvText.IsValue(CsvText.Bare(cell).ToString());
        string[] words = WithTabs(line, 1).Split('\t');
        if (words.Length < 2 || !words.Any(IsValue))
        {
            return false;
        }

        // Decimal commas leave values on both sides of a cut, but wide gaps within the cells.
        return !separators.Any(separator => line.Split(separator).Any(IsValue))
            || (!line.Contains('\t') && line.Contains("  ", StringComparison.Ordinal) && words.All(IsValue));
    }
}
