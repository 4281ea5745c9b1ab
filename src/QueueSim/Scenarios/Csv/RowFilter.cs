namespace QueueSim.Scenarios.Csv;

/// <summary>Applies a log's conditions during one pass, and says what they did.</summary>
internal sealed class RowFilter(CsvLog log, CsvLayout layout)
{
    // Enough for any column of words that rows are picked by.
    private const int ValuesKept = 1000;

    private readonly Test[][] groups =
    [
        .. Condition
            .Groups(log.Options.Where)
            .Select(group => Array.ConvertAll(group, each => new Test(each, layout.At(each.Column, log.Source)))),
    ];

    public bool Keeps(CsvCursor row)
    {
        bool keeps = true;
        foreach (var group in groups)
        {
            bool isMet = false;
            foreach (var test in group)
            {
                bool isNamed = test.Condition.Names(row[test.Column.Index]);
                test.Note(row[test.Column.Index], isNamed);
                isMet |= isNamed == test.Condition.IsEqual;
            }

            keeps &= isMet;
        }

        return keeps;
    }

    /// <summary>A value that no row has is probably misspelt.</summary>
    public void Conclude(int rows, int kept)
    {
        var unseen = groups
            .Where(group => group.DistinctBy(test => test.Column.Index).Count() == 1)
            .SelectMany(group => group)
            .FirstOrDefault(test => !test.WasSeen && (test.Condition.Value.Length > 0 || kept == 0));
        string? doubt = unseen is null
            ? null
            : $"No row has {CsvText.Show(unseen.Condition.Value)} in column {CsvText.Show(unseen.Column.Name)}, which "
                + $"holds {(unseen.Others.Count > 0 ? CsvText.List(unseen.Others) : "nothing")}.";
        if (kept == 0 && rows > 0)
        {
            throw log.Source.Refusal($"{doubt ?? "No row meets all the conditions."} Change or drop a condition.");
        }

        if (doubt is not null)
        {
            log.Warn(doubt);
        }

        Test[] all = [.. groups.SelectMany(group => group)];
        foreach (var test in all)
        {
            var (condition, column) = test;
            if (test.NearMiss() is { } near && !all.Any(other => other.Condition.Names(near)))
            {
                log.Warn(
                    $"Column {CsvText.Show(column.Name)} also holds {CsvText.Show(near)}, which does not count as "
                        + $"{CsvText.Show(condition.Value)}. If it should, add a condition for it."
                );
            }
        }

        log.Note($"The conditions leave out {rows - kept:N0} of {rows:N0} rows.");
    }

    private sealed record Test(Condition Condition, CsvLayout Column)
    {
        public bool WasSeen { get; private set; }

        /// <summary>The first of the column's other values.</summary>
        public HashSet<string> Others { get; } = [];

        public void Note(ReadOnlySpan<char> cell, bool isNamed)
        {
            WasSeen |= isNamed;
            if (!isNamed && !cell.IsEmpty && Others.Count < ValuesKept)
            {
                Others.GetAlternateLookup<ReadOnlySpan<char>>().Add(cell);
            }
        }

        /// <summary>A word that differs from the condition's only in its spaces and punctuation.</summary>
        public string? NearMiss() =>
            Condition.Value.Any(char.IsLetter)
                ? Others.FirstOrDefault(other => CsvText.Fold(other) == CsvText.Fold(Condition.Value))
                : null;
    }
}
