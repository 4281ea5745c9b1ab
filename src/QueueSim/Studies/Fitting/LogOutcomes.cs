using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>Which of a log's rows are customers, and which of those gave up.</summary>
internal sealed class LogOutcomes
{
    // A column with more is one of numbers, such as talk times of which 0 means a hang-up.
    private const int MostOutcomes = 30;

    public LogOutcomes(CsvLog log, FitOptions options)
    {
        Customers = log;
        if (options.Outcome is not { } column)
        {
            return;
        }

        string name = ColumnSource.NameFor(log, column);
        Condition[] signs = [.. options.Abandoned.Select(value => new Condition(name, IsEqual: false, value.Trim()))];
        HashSet<Condition> unseen = [.. signs];
        GaveUp = log.Test(log.Find(column), cell =>
        {
            foreach (var sign in signs)
            {
                if (sign.Names(cell))
                {
                    unseen.Remove(sign);
                    return true;
                }
            }

            return false;
        });
        var values = log.Distinct(log.Find(column), MostOutcomes + 1)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (unseen.Count > 0)
        {
            var doubt = log.Source.Refusal(
                $"No row has {CsvText.Show(unseen.First().Value)} in column "
                    + $"{CsvText.Show(log.NameOf(column))}, which holds "
                    + $"{CsvText.List(values)}. Give --abandoned one of those."
            );
            log.Warn(GaveUp.Contains(true) ? doubt : throw doubt);
        }

        if (
            values.FindAll(value => !Array.Exists(signs, sign => sign.Names(value))) is { Count: > 1 } served
            && values.Count <= MostOutcomes
        )
        {
            log.Note(
                $"These outcomes count as served: {CsvText.List(served)}. "
                    + $"To leave one out, add {log.Options.Spell("where", $"{name}!=VALUE")}."
            );
        }

        OfServed = [.. signs.Select(sign => sign.ToString())];
        if (options.Wait is { } wait)
        {
            LeaveOutThoseWithNoWait(log, ColumnSource.NameFor(log, wait), signs);
        }
    }

    /// <summary>The rows of those who joined the line.</summary>
    public CsvLog Customers { get; private set; }

    /// <summary>For each of them in the file's order; null if the log does not say.</summary>
    public bool[]? GaveUp { get; private set; }

    /// <summary>The conditions by which a scenario picks the same rows.</summary>
    public IReadOnlyList<string> OfCustomers { get; private set; } = [];

    /// <summary>Those by which it picks the served.</summary>
    public IReadOnlyList<string> OfServed { get; } = [];

    private void LeaveOutThoseWithNoWait(CsvLog log, string wait, Condition[] signs)
    {
        List<string> conditions = [];
        bool[] joined = [.. GaveUp!.Select(_ => true)];
        foreach (var none in new Condition[] { new(wait, IsEqual: false, "0"), new(wait, IsEqual: false, "") })
        {
            int[] rows =
            [
                .. log.Test(log.Find(wait), none.Names)
                    .Index()
                    .Where(row => row.Item && GaveUp![row.Index])
                    .Select(row => row.Index),
            ];
            Array.ForEach(rows, row => joined[row] = false);
            conditions.AddRange(rows.Length > 0 ? signs.Select(sign => $"{sign} or {none}") : []);
        }

        if (joined.Count(each => !each) is > 0 and int left)
        {
            Customers =
                left < joined.Length
                    ? log.Only(joined)
                    : throw log.Source.Refusal("Everybody gave up with no wait. Check --abandoned and --wait.");
            (GaveUp, OfCustomers) = ([.. GaveUp!.Where((_, row) => joined[row])], conditions);
            log.Note($"{left:N0} who gave up with no wait never joined the line, and are left out.");
        }
    }
}
