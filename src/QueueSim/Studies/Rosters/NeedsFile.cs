using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Rosters;

/// <summary>Reads the servers that each interval needs.</summary>
internal static class NeedsFile
{
    // A month of quarter-hours fits.
    private const int MostRows = 3000;

    private const double Rounding = 1e-6;

    /// <exception cref="InputException">
    /// The file has no such column, or its rows are not those of the intervals.
    /// </exception>
    public static int[] Read(string path, double interval)
    {
        InputException Refusal(string message) => new([new InputProblem(message) { File = path }]);
        var log = CsvLog.Open(path);
        double[] needs = [.. log.Numbers("servers")];
        int bad = Array.FindIndex(needs, need => !double.IsInteger(need) || need is < 0 or > Limits.Servers);
        if (bad >= 0)
        {
            throw Refusal(
                $"Row {bad + 1} of the data needs {Spelling.Show(needs[bad])} servers. "
                    + $"Give a whole number from 0 to {Spelling.Show(Limits.Servers)}."
            );
        }

        // The table that staff writes has its times, and a row for each interval and target.
        if (
            Optional(() => log.Numbers("from").ToArray()) is { } from
            && Optional(() => log.Numbers("to").ToArray()) is { } to
            && Optional(() => log.NameOf("decided")) is not null
        )
        {
            int[] rows = [.. Enumerable.Range(0, needs.Length).Where(row => row == 0 || from[row] != from[row - 1])];
            if (rows.Where((row, i) => Math.Abs(from[row] - i * interval) > Rounding * interval).Any())
            {
                throw Refusal(
                    $"Its rows do not follow each other from time 0 in steps of --interval, {Spelling.Show(interval)}; "
                        + $"the first is from {Spelling.Show(from[0])} to {Spelling.Show(to[0])}. Give the same "
                        + "--interval as to staff."
                );
            }

            needs = Array.ConvertAll(rows, row => needs[row]);
        }

        return needs.Length is 0 or > MostRows
            ? throw Refusal(
                $"It has {Spelling.Show(needs.Length)} rows. Give one for each interval, and at most {MostRows}."
            )
            : Array.ConvertAll(needs, need => (int)need);
    }

    private static T? Optional<T>(Func<T> read)
        where T : class => Scenarios.Shapes.Reading.Quietly(read);
}
