namespace QueueSim.Estimators.RareEvents;

/// <summary>
/// A quantile, read from the tail at a grid of thresholds. The grid starts at 0, and is finest around a pilot's guess.
/// </summary>
/// <param name="Chances">The tail at the grid.</param>
/// <param name="Grid">The thresholds.</param>
/// <param name="Share">The chance of being above the quantile.</param>
/// <param name="HasSteps">Whether the tail may jump, so that nothing is known between two thresholds.</param>
internal sealed record QuantileSampler(ChanceSampler Chances, double[] Grid, double Share, bool HasSteps)
    : RareSampler(Chances)
{
    private const int PilotUnits = 8;
    private const int PilotPoints = 8;

    /// <summary>Brackets the quantile by doubling, and then narrows the bracket.</summary>
    public static QuantileSampler Around(Question question, Func<double[], ChanceSampler> tailAt)
    {
        long customers = 0;
        double share = 1 - question.Measure.Argument,
            low = 0,
            high = question.Laws.Service.Mean,
            finest = Math.Clamp(question.Precision / 8, 1e-7, 0.002);
        while (
            high < 1e300
            && tailAt([high]).Sample(question.Pilot, 1, ref customers, question.Cancellation).Chance(0) > share / 2
        )
        {
            high *= 2;
        }

        for (int round = 0; round < 8 && high - low > finest * high; round++)
        {
            double[] points = [.. Enumerable.Range(1, PilotPoints).Select(i => low + (high - low) * i / PilotPoints)];
            int cell = FirstWithin(
                tailAt(points).Sample(question.Pilot, PilotUnits, ref customers, question.Cancellation),
                PilotPoints - 1,
                share
            );
            (low, high) = (cell == 0 ? low : points[cell - 1], points[cell]);
        }

        List<double> thresholds = [0, high];
        for (double offset = finest; offset < 0.7; offset *= 2)
        {
            thresholds.AddRange([high / (1 + offset), high * (1 + offset)]);
        }

        // A sojourn with no wait is a service time, so it has that law's atoms. A wait has atoms only if the gaps do
        // too.
        bool hasSteps = question.Laws.Service.IsDiscrete && (question.IncludesService || question.Laws.Gap.IsDiscrete);
        double[] grid = [.. thresholds.Order()];
        return new(tailAt(grid), grid, share, hasSteps) { PilotCustomers = customers };
    }

    public override double Statistic(ReadOnlySpan<double> means) => Invert(Tally.Of(means), Share);

    public override double LeastError(ReadOnlySpan<double> sums)
    {
        var tally = Tally.Of(sums);
        int above = FirstWithin(tally, Grid.Length, Share);
        if (above == Grid.Length)
        {
            return double.PositiveInfinity;
        }

        int below = Math.Max(0, above - 1);
        double value = Invert(tally, Share),
            width = Grid[above] - Grid[below],
            onePath = 1 / Math.Max(1, tally.EffectiveSampleSize(below));

        // Where the tail is flat, a little noise moves the quantile further than the jackknife can tell.
        if (above == 0 || HasSteps || tally.Chance(above) == 0)
        {
            return (Reach(tally, 2 * (onePath + Math.Min(tally.RelativeError(below), 100))) + width) / 1.9;
        }

        // Between two thresholds, the logarithm of a smooth tail bends no more than a power law's does.
        return NumericalError * value + Reach(tally, onePath) + width * width / (8 * Grid[above]);

        double Reach(Tally tail, double noise) =>
            Math.Max(Invert(tail, Share * Math.Exp(-noise)) - value, value - Invert(tail, Share * Math.Exp(noise)));
    }

    public override double? EffectiveSampleSize(ReadOnlySpan<double> sums)
    {
        var tally = Tally.Of(sums[..Columns]);
        return tally.EffectiveSampleSize(Math.Max(0, FirstWithin(tally, Grid.Length, Share) - 1));
    }

    private static int FirstWithin(Tally tally, int count, double share)
    {
        int index = 0;
        while (index < count && tally.Chance(index) > share)
        {
            index++;
        }

        return index;
    }

    private double Invert(Tally tally, double level)
    {
        int above = FirstWithin(tally, Grid.Length, level);
        if (above == 0 || above == Grid.Length)
        {
            return Grid[Math.Max(0, above - 1)];
        }

        double before = tally.Chance(above - 1),
            after = tally.Chance(above);
        return HasSteps || after == 0
            ? Grid[above]
            : Grid[above - 1] + (Grid[above] - Grid[above - 1]) * Math.Log(before / level) / Math.Log(before / after);
    }
}
