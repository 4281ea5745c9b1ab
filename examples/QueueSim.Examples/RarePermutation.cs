using QueueSim.Numerics.MonteCarlo;
using static System.Math;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Simulation, example 9x: the chance that Σ j X(j) exceeds 290,000 for a random permutation X of 1 to 100.
/// The book's proposal has rare, huge weights, so most experiments with it give too low a chance and far too low a
/// variance.
/// </summary>
internal static class RarePermutation
{
    private const int Items = 100;

    // Moves the sum's mean to about the threshold.
    private const double Theta = 5.8e-4;

    private static readonly double[] ClockRates = [.. Enumerable.Range(1, Items).Select(item => Pow(item, 0.7))];
    private static readonly double[][] Preferences = TiltedPreferences();

    public static IEnumerable<Figure> Figures()
    {
        var experiment = new Experiment { Runs = 20_000 };
        var chance = experiment.Importance(source => IsRare(ByPreferences(source)) ? 1 : 0);
        yield return new(
            "9x",
            "Σ j X(j) > 290,000 for a permutation of 100, by a tilt of that sum",
            "3.77e-06",
            null,
            chance
        );

        // The book's estimator's mean square is the expected likelihood ratio on the event, which the better proposal
        // can estimate.
        var square = experiment.Importance(source =>
            ByPreferences(source) is var items && IsRare(items) ? ClockRatio(items) : 0
        );
        double ratio = chance.Value / square.Value;
        yield return new(
            "9x",
            "the true variance ratio of the book's proposal",
            "199.47",
            null,
            (ratio, ratio * square.StandardError / square.Value)
        );
    }

    public static MonteCarloResult BooksExperiment(long seed) =>
        new Experiment { Runs = 50_000, Seed = seed }.Importance(source => IsRare(ByClocks(source)) ? 1 : 0);

    public static void RepeatTheBooksExperiment(TextWriter output)
    {
        foreach (
            var result in Enumerable
                .Range(1, 40)
                .Select(seed => BooksExperiment(seed))
                .OrderBy(result => result.VarianceRatio)
        )
        {
            output.WriteLine($"ratio {result.VarianceRatio:F0}: {result}");
        }
    }

    // Items and places count from 0 here.
    private static bool IsRare(int[] items) => items.Select((item, place) => (item + 1) * (place + 1)).Sum() > 290_000;

    // The book's proposal: exponential clocks, which ring sooner for the larger items, fill the places from the last.
    private static int[] ByClocks(WeightedSource source)
    {
        int[] items = [.. Enumerable.Range(0, Items)];
        Array.Sort(Array.ConvertAll(ClockRates, rate => Log(source.NextUniform()) / rate), items);
        source.AddLogRatio(Log(ClockRatio(items)));
        return items;
    }

    private static double ClockRatio(int[] items)
    {
        double rateSoFar = 0,
            ratio = 1;
        for (int place = 0; place < Items; place++)
        {
            rateSoFar += ClockRates[items[place]];
            ratio *= rateSoFar / ((place + 1) * ClockRates[items[place]]);
        }

        return ratio;
    }

    // Each place in turn picks one of the items left, in proportion to its preferences.
    private static int[] ByPreferences(WeightedSource source)
    {
        int[] items = [.. Enumerable.Range(0, Items)];
        for (int place = 0; place < Items; place++)
        {
            double[] weights = Preferences[place];
            double total = 0;
            foreach (int item in items.AsSpan(place))
            {
                total += weights[item];
            }

            int pick = place;
            for (double left = source.NextUniform() * total; pick < Items - 1 && (left -= weights[items[pick]]) > 0; )
            {
                pick++;
            }

            (items[place], items[pick]) = (items[pick], items[place]);
            source.AddLogRatio(Log(total / (weights[items[place]] * (Items - place))));
        }

        return items;
    }

    // Under the tilt exp(θ Σ j X(j)), an item's chance of each place is close to that matrix scaled until its rows and
    // columns add up to 1 (Sinkhorn). A preference is that chance, given that no earlier place took the item.
    private static double[][] TiltedPreferences()
    {
        double[][] chances =
        [
            .. Enumerable
                .Range(0, Items)
                .Select(i => Enumerable.Range(0, Items).Select(j => Exp(Theta * i * j)).ToArray()),
        ];
        for (int sweep = 0; sweep < 40; sweep++)
        {
            double[] sums = Array.ConvertAll(chances, row => row.Sum());
            chances =
            [
                .. Enumerable.Range(0, Items).Select(j => chances.Select((row, i) => row[j] / sums[i]).ToArray()),
            ];
        }

        return
        [
            .. chances.Select(
                (row, place) =>
                    row.Select((chance, item) => chance / chances.Skip(place).Sum(later => later[item])).ToArray()
            ),
        ];
    }
}
