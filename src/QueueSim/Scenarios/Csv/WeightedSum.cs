using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>A value that is made of several columns, such as a service time from two counts of tokens.</summary>
internal static class WeightedSum
{
    public static Spool<double> Of(
        CsvLog log,
        IReadOnlyList<(string Column, double Factor)> terms,
        Func<string, Spool<double>> read,
        bool mayBeNegative = false
    )
    {
        var sums = Spool<double>.Of(
            terms.Count == 0
                ? throw new InputException("The sum has no column. Name at least one.")
                : terms
                    .Select(term => read(term.Column).Select(value => term.Factor * value))
                    .Aggregate((sum, term) => sum.Zip(term, (a, b) => a + b))
        );
        return !mayBeNegative && sums.TakeWhile(sum => sum >= 0).Count() is var row && row < sums.Count
            ? throw log.BadRow(
                log.Find(terms[0].Column),
                row,
                "is in a row whose weighted sum is negative. Correct it."
            )
            : sums;
    }
}
