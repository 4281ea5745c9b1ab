namespace QueueSim.Scenarios.Csv;

/// <summary>Steps through the words, numbers and marks of a date or a time.</summary>
internal ref struct Scanner(ReadOnlySpan<char> text)
{
    private readonly ReadOnlySpan<char> text = text;
    private int at;

    public readonly bool AtEnd => at == text.Length;

    public readonly char Peek => at < text.Length ? text[at] : '\uFFFF';

    public bool Skip(string anyOf)
    {
        foreach (char wanted in anyOf)
        {
            if (Peek == wanted)
            {
                at++;
                return true;
            }
        }

        return false;
    }

    public void SkipSpaces()
    {
        while (char.IsWhiteSpace(Peek))
        {
            at++;
        }
    }

    public bool SkipPunctuation()
    {
        int from = at;
        Skip("-/.,");
        SkipSpaces();
        return at > from;
    }

    public ReadOnlySpan<char> Word()
    {
        int from = at;
        while (char.IsAsciiLetter(Peek))
        {
            at++;
        }

        return text[from..at];
    }

    /// <summary>Reads up to nine digits, and gives their count.</summary>
    public int Number(out int value)
    {
        int from = at;
        for (value = 0; char.IsAsciiDigit(Peek) && at - from < 9; at++)
        {
            value = value * 10 + text[at] - '0';
        }

        return at - from;
    }

    public long Nanoseconds()
    {
        long value = 0;
        for (long weight = Timestamp.Second / 10; char.IsAsciiDigit(Peek); weight /= 10)
        {
            value += weight * (text[at++] - '0');
        }

        return value;
    }
}
