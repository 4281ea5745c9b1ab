namespace QueueSim.Scenarios.Json;

/// <summary>Comments in JSON. The framework's reader skips most, but not one between a key and its colon.</summary>
internal static class Comments
{
    /// <summary>
    /// Overwrites each with spaces, so that all else keeps its line. One that is never closed is left for the reader
    /// to refuse.
    /// </summary>
    public static void Blank(Span<byte> json)
    {
        for (Span<byte> rest = json; rest.IndexOfAny("\"/"u8) is >= 0 and int start; )
        {
            rest = rest[start..];
            int length = rest switch
            {
                [(byte)'"', ..] => LengthOfString(rest),
                [_, (byte)'/', ..] => rest.IndexOf((byte)'\n') is >= 0 and int end ? end : rest.Length,
                [_, (byte)'*', ..] when rest[2..].IndexOf("*/"u8) is >= 0 and int inside => inside + "/**/".Length,
                _ => 0,
            };
            if (length == 0)
            {
                return;
            }

            foreach (ref byte letter in rest[0] == '/' ? rest[..length] : [])
            {
                letter = letter == '\n' ? letter : (byte)' ';
            }

            rest = rest[length..];
        }
    }

    /// <summary>With both quotation marks; 0 if it has no second.</summary>
    private static int LengthOfString(ReadOnlySpan<byte> json)
    {
        for (int i = 1; i < json.Length && json[i] != '\n'; i += json[i] == '\\' ? 2 : 1)
        {
            if (json[i] == '"')
            {
                return i + 1;
            }
        }

        return 0;
    }
}
