namespace QueueSim.Scenarios.Csv;

/// <summary>A column of words, such as classes or agents. Letter case does not matter.</summary>
/// <param name="Values">The different words, as each was first spelt.</param>
/// <param name="Codes">For each row, the index of its word.</param>
internal sealed record Labels(IReadOnlyList<string> Values, int[] Codes)
{
    /// <param name="log">The log.</param>
    /// <param name="column">The column.</param>
    /// <param name="most">With more different words, it is not the column that was meant.</param>
    /// <param name="things">What the words name, in the plural.</param>
    public static Labels Read(CsvLog log, string column, int most, string things)
    {
        Dictionary<string, int> known = new(StringComparer.OrdinalIgnoreCase);
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        List<string> values = [];
        List<int> codes = [];
        using var cursor = log.Cursor(log.Find(column));
        while (cursor.MoveNext())
        {
            if (!lookup.TryGetValue(cursor.Cell, out int code))
            {
                lookup[cursor.Cell] = code =
                    values.Count < most
                        ? values.Count
                        : throw cursor.Bad($"makes more than the limit of {most:N0} {things}. Name another column.");
                values.Add(CsvText.Unescaped(cursor.Cell));
            }

            codes.Add(code);
        }

        return new(values, [.. codes]);
    }
}
