using System.Numerics;
using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;
using QueueSim.Theory;
using static QueueSim.Estimation.FitErrors.ModelChanges;
using static QueueSim.Estimation.FitErrors.StandardErrors;

namespace QueueSim.Estimation.FitErrors;

/// <summary>
/// The fitted rates and laws that differ through the day. Each step has an error of its own, and there are too many to
/// move one at a time, so all are moved at once, with signs from the rows of a Hadamard matrix. The mean square of the
/// rows' effects is then the sum of the steps' squared effects.
/// </summary>
internal sealed class FittedPatterns
{
    // With more steps than this the sum is no longer exact, but its root is still known to about a tenth.
    private const int MostRows = 32;

    private readonly QueueModel model;
    private readonly List<Pattern> patterns;

    public FittedPatterns(QueueModel model)
    {
        this.model = model;
        patterns = [.. OfRates().Concat(OfLaws()).Where(pattern => pattern.Steps > 0)];
        Rows = (int)Math.Min(MostRows, BitOperations.RoundUpToPowerOf2((uint)patterns.Sum(pattern => pattern.Steps)));
    }

    public int Rows { get; }

    /// <summary>
    /// The model with each step out by one standard error. The levels stay, since they are inputs of their own.
    /// </summary>
    public QueueModel Moved(int row, int sign)
    {
        var random = new RandomStream(row);
        var (column, flip) = (0, sign);
        int NextSign()
        {
            // Columns that repeat get a random sign in each row, or the rushes of a week's days could move as one.
            flip = column % Rows == 0 && random.NextUniform() < 0.5 ? -flip : flip;
            return int.IsEvenInteger(int.PopCount(row & column++)) ? flip : -flip;
        }

        return patterns.Aggregate(model, (moved, pattern) =>
        {
            double[] factors =
            [
                .. pattern.Errors.Select(error => error > 0 ? 1 + Math.Min(0.9, error) * NextSign() : 1),
            ];
            double level =
                pattern.Weights.Zip(factors, (weight, factor) => weight * factor).Sum() / pattern.Weights.Sum();
            return pattern.Times(moved, Array.ConvertAll(factors, factor => level > 0 ? factor / level : 1));
        });
    }

    private IEnumerable<Pattern> OfRates()
    {
        foreach (var (cls, each) in model.Classes.Index())
        {
            if (
                each.Arrivals
                is not PoissonArrivals { FittedTo: { } count, Rate: StepRate { Values.Count: > 1 } rate } poisson
            )
            {
                continue;
            }

            double end = rate.Period ?? Traffic.Of(model).ExpectedDuration;
            double[] amounts =
            [
                .. rate.Times.Zip(rate.Times.Skip(1).Append(double.IsFinite(end) ? end : 0), (from, to) =>
                    Math.Max(0, rate.Integral(to) - rate.Integral(from))
                ),
            ];
            double variance = Dispersion(poisson) * amounts.Sum() / count;
            StepRate Times(double[] factors) =>
                new(rate.Times, [.. rate.Values.Zip(factors, (value, factor) => value * factor)], rate.Period);
            yield return new(
                amounts,
                Array.ConvertAll(amounts, amount => amount > 0 ? Math.Sqrt(variance / amount) : 0),
                (moved, factors) => WithArrivals(moved, cls, _ => poisson with { Rate = Times(factors) })
            );
        }
    }

    private IEnumerable<Pattern> OfLaws() =>
        from law in ModelFeatures.Laws(model).Where(law => law.ByTime is not null).DistinctBy(KeyOf)
        let parts = law.ByTime!.Values
        select new Pattern(
            [.. parts.Select(part => part.Distribution.Mean * (part.FittedTo ?? 0))],
            [.. parts.Select(part => part.FittedTo is { } count ? Variation(part.Distribution) / Math.Sqrt(count) : 0)],
            (moved, factors) => WithLaw(moved, law, (part, i) => part.Scaled(factors[i]))
        );

    /// <param name="Weights">Each step's part in the level.</param>
    /// <param name="Errors">Each step's relative standard error.</param>
    /// <param name="Times">Gives a model in which each step is so many times as large.</param>
    private sealed record Pattern(double[] Weights, double[] Errors, Func<QueueModel, double[], QueueModel> Times)
    {
        public int Steps => Errors.Count(error => error > 0);
    }
}
