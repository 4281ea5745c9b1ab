using QueueSim.Model;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimation.FitErrors;

/// <summary>
/// The models that show what a fit's errors do to a policy's measures: each input at both ends of its own interval. The
/// effects are added in squares, each side by itself, on a scale on which the measure has no bound.
/// </summary>
internal sealed class FitExperiment
{
    private const string Pattern = "the pattern through the day";

    // Waits climb ever faster with the load, so each of its parts is moved as far as all may be together, and the
    // effect is scaled back. A small part is moved no more than this many times its own share.
    private const double MostStretch = 2;

    // Far enough to show above the noise, and near enough for the law to keep its shape.
    private const double LogOfNarrowing = -0.1;

    private readonly List<QueueModel> models;
    private readonly List<(FittedInput Input, int Lower, int Higher, int Narrower, double Stretch)> steps = [];
    private readonly List<(int, int)> patterns = [];
    private readonly double deviations;

    public FitExperiment(QueueModel model, FittedInputs inputs, RunSettings run)
    {
        models = [model];
        deviations = new NormalDistribution(0, 1).Quantile((1 + run.Confidence) / 2);
        double load = Math.Sqrt(inputs.All.Sum(input => Math.Pow(input.LoadShare * input.Error, 2)));
        foreach (var input in inputs.All.Where(input => input.Error > 0))
        {
            double stretch = input.LoadShare > 0 ? Math.Min(MostStretch, load / (input.LoadShare * input.Error)) : 1,
                factor = Math.Exp(deviations * input.Error * stretch);
            steps.Add(
                (
                    input,
                    Add(input.Times(model, 1 / factor)),
                    Add(input.Times(model, factor)),
                    input.Spread is { } spread ? Add(spread.Times(model, Math.Exp(LogOfNarrowing))) : 0,
                    stretch
                )
            );
        }

        var fitted = new FittedPatterns(model);
        for (int row = 0; row < fitted.Rows; row++)
        {
            patterns.Add((Add(fitted.Moved(row, 1)), Add(fitted.Moved(row, -1))));
        }
    }

    /// <summary>The model itself comes first.</summary>
    public IReadOnlyList<QueueModel> Models => models;

    /// <summary>Adds the interval that allows for the fit.</summary>
    /// <param name="estimate">The policy's own estimate.</param>
    /// <param name="measure">Its measure.</param>
    /// <param name="values">The measure under each of the models; null under one that has no steady state.</param>
    public Estimate Widen(Estimate estimate, Measure measure, double?[] values)
    {
        bool isShare = measure.Kind.DimensionOf() == Dimension.Share;
        double most = isShare ? 1 : double.PositiveInfinity;
        bool isInside = values.OfType<double>().Append(estimate.Value).All(value => value > 0 && value < most);
        double Scale(double value) => !isInside ? value : Math.Log(isShare ? value / (1 - value) : value);
        double Unscale(double x) =>
            !isInside ? Math.Clamp(x, 0, most)
            : isShare ? 1 / (1 + Math.Exp(-x))
            : Math.Exp(x);
        double? Change(int model) => values[model] is { } value ? Scale(value) - Scale(values[0]!.Value) : null;

        // A line that grows for ever takes a measure as far as it can go, unless the servers' pace bounds it.
        double Beyond(double? opposite) =>
            measure.Kind is MeasureKind.Throughput or MeasureKind.Utilization ? -opposite ?? 0
            : measure.MoreIsBetter ? double.NegativeInfinity
            : double.PositiveInfinity;
        List<(string Name, double Down, double Up)> effects = [];
        foreach (var (input, lower, higher, narrower, stretch) in steps)
        {
            double perSpread = (Change(narrower) ?? 0) / LogOfNarrowing,
                linked = perSpread * (input.Spread?.Slope ?? 0) * deviations * input.Error;
            double low = (Change(lower) ?? Beyond(Change(higher))) / stretch - linked,
                high = (Change(higher) ?? Beyond(Change(lower))) / stretch + linked;
            effects.Add((input.Name, Math.Max(0, -Math.Min(low, high)), Math.Max(0, Math.Max(low, high))));
            if (input.Spread is { } spread && Math.Abs(perSpread) * deviations * spread.Error is var either)
            {
                effects.Add((spread.Name, either, either));
            }
        }

        // Noise in a pattern makes false peaks, so the fitted model is on average worse than the true one.
        var pairs = patterns.ConvertAll(pair => (Plus: Change(pair.Item1) ?? 0, Minus: Change(pair.Item2) ?? 0));
        double bias = pairs.Select(pair => (pair.Plus + pair.Minus) / 2).DefaultIfEmpty().Average(),
            noise =
                deviations
                * Math.Sqrt(pairs.Select(pair => Math.Pow((pair.Plus - pair.Minus) / 2, 2)).DefaultIfEmpty().Average());
        effects.Add((Pattern, noise, noise));

        double Reach(double own, Func<(string, double Down, double Up), double> side) =>
            Math.Sqrt(own * own + effects.Sum(effect => Math.Pow(side(effect), 2)));
        double centre = Scale(estimate.Value),
            below =
                Reach(centre - Scale(Math.Clamp(estimate.Lower, 0, most)), effect => effect.Down) + Math.Max(0, bias),
            above = Reach(Scale(Math.Clamp(estimate.Upper, 0, most)) - centre, effect => effect.Up) - Math.Min(0, bias);
        var largest = effects.MaxBy(effect => effect.Down + (double.IsFinite(effect.Up) ? effect.Up : effect.Down));
        return double.IsNaN(below + above + centre)
            ? estimate
            : estimate with
            {
                FitLower = Math.Min(estimate.Lower, Unscale(centre - below)),
                FitUpper = Math.Max(estimate.Upper, Unscale(centre + above)),
                FitLimitedBy = largest.Down + largest.Up > 0 ? largest.Name : null,
            };
    }

    private int Add(QueueModel model)
    {
        models.Add(model);
        return models.Count - 1;
    }
}
