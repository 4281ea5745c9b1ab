using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>
/// Estimates the expected value of any function of uniforms, to a precision. The function may draw as many as it likes,
/// and is called on the caller's thread alone. The same seed gives the same result.
/// </summary>
public sealed record Experiment
{
    /// <summary>The interval's half-width over the estimate, at which to stop.</summary>
    public double Precision { get; init; } = 0.01;

    /// <summary>A half-width that is enough whatever the estimate, for values near 0.</summary>
    public double AbsolutePrecision { get; init; }

    /// <summary>The chance that the interval holds the truth.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>Picks the uniforms.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// A fixed number of runs, in place of a precision. Strata round it, and take at least four each.
    /// </summary>
    public int? Runs { get; init; }

    /// <summary>The runs after which to give up on the precision. Outputs are kept in memory.</summary>
    public int MaxRuns { get; init; } = 10_000_000;

    /// <summary>
    /// The average of independent runs. For conditioning, give the conditional expectation as the function.
    /// </summary>
    public MonteCarloResult Plain(Func<IUniformSource, double> function) =>
        Run(new AveragedDesign(Seed, source => (function(source), null)));

    /// <summary>
    /// Pairs each run with one on the mirrored uniforms 1 − u. It cannot lose for a function that is monotone in each.
    /// </summary>
    public MonteCarloResult Antithetic(Func<IUniformSource, double> function) =>
        Run(new PairedDesign(Seed, function, source => function(new MirroredSource(source)), 0.5, 0.5));

    /// <summary>The expected value of the first function less that of the second, with common random numbers.</summary>
    public MonteCarloResult Difference(Func<IUniformSource, double> first, Func<IUniformSource, double> second) =>
        Run(new PairedDesign(Seed, first, second, 1, -1));

    /// <summary>
    /// Corrects the output by control variates. Give each control less its mean, so that its expected value is 0.
    /// </summary>
    public MonteCarloResult Controlled(Func<IUniformSource, (double Value, double[] Controls)> function) =>
        Run(new ControlledDesign(Seed, source =>
            {
                var (value, controls) = function(source);
                return [value, .. controls];
            }));

    /// <summary>
    /// The best weighted sum of several unbiased estimators of one value. The variance ratio is against the first.
    /// </summary>
    public MonteCarloResult Combined(Func<IUniformSource, double[]> estimators) =>
        Controlled(source =>
        {
            double[] values = estimators(source);
            Require.That(values.Length > 0, "The function must give at least one estimator.");
            return (values[0], Array.ConvertAll(values[1..], value => value - values[0]));
        });

    /// <summary>Stratifies the function's first uniform into equal slices, so draw first what matters most.</summary>
    public MonteCarloResult Stratified(
        int strata,
        Func<IUniformSource, double> function,
        Allocation allocation = Allocation.Proportional
    ) =>
        StratifiedByCase(
            [.. Enumerable.Repeat(1.0 / strata, Require.AtLeast(strata, 1, nameof(strata)))],
            (stratum, source) => function(new PrefixedSource([(stratum + source.NextUniform()) / strata], source)),
            allocation
        );

    /// <summary>
    /// Stratifies on cases of known probability. The function simulates the case whose index it is given.
    /// </summary>
    public MonteCarloResult StratifiedByCase(
        IReadOnlyList<double> probabilities,
        Func<int, IUniformSource, double> function,
        Allocation allocation = Allocation.Proportional
    ) =>
        Run(
            new StratifiedDesign(
                Seed,
                Require.Probabilities(probabilities, nameof(probabilities)),
                function,
                allocation
            )
        );

    /// <summary>
    /// Stratifies the product of the first uniforms, for a function that rises in them all or falls in them all.
    /// </summary>
    public MonteCarloResult StratifiedMonotone(
        int strata,
        int dimensions,
        Func<IUniformSource, double> function,
        Allocation allocation = Allocation.Proportional
    )
    {
        // Minus the product's logarithm is a gamma value, which the uniforms share out as exponential spacings.
        var total = new GammaDistribution(Require.AtLeast(dimensions, 1, nameof(dimensions)), 1);
        return Stratified(
            strata,
            source =>
            {
                double size = total.Sample(source);
                double[] spacings =
                [
                    .. Enumerable.Range(0, dimensions).Select(_ => ClassicMethods.Exponential(source)),
                ];
                double scale = size / spacings.Sum();
                return function(
                    new PrefixedSource(Array.ConvertAll(spacings, spacing => Math.Exp(-scale * spacing)), source)
                );
            },
            allocation
        );
    }

    /// <summary>
    /// Stratifies on a random number of terms, such as Poisson arrivals or the claims of a compound sum. Each run
    /// covers every likely count.
    /// </summary>
    /// <param name="count">The law of the number of terms, which is independent of them.</param>
    /// <param name="outputs">An endless sequence: the output with no terms, with one, with two, and so on.</param>
    public MonteCarloResult StratifiedOnCount(Distribution count, Func<IUniformSource, IEnumerable<double>> outputs)
    {
        var strata = new CountStrata(count);
        return Run(new AveragedDesign(Seed, source => strata.Weigh(strata.DrawLast(source), outputs(source))));
    }

    /// <summary>
    /// Stratifies a function of a random number of independent terms on that number. Each run takes its terms both in
    /// order and in reverse, and averages the two.
    /// </summary>
    /// <param name="count">The law of the number of terms, which is independent of them.</param>
    /// <param name="term">The law of each term.</param>
    /// <param name="function">The output for a list of terms, which may be empty.</param>
    public MonteCarloResult Compound(
        Distribution count,
        Distribution term,
        Func<IReadOnlyList<double>, double> function
    )
    {
        ArgumentNullException.ThrowIfNull(term);
        var strata = new CountStrata(count);
        (double Sum, double Squares) Weigh(double[] terms) =>
            strata.Weigh(
                terms.Length,
                Enumerable.Range(0, terms.Length + 1).Select(n => function(new ArraySegment<double>(terms, 0, n)))
            );
        return Run(new AveragedDesign(Seed, source =>
            {
                double[] terms =
                [
                    .. Enumerable.Range(0, checked((int)strata.DrawLast(source))).Select(_ => term.Sample(source)),
                ];
                var (forward, backward) = (Weigh(terms), Weigh([.. Enumerable.Reverse(terms)]));
                return ((forward.Sum + backward.Sum) / 2, (forward.Squares + backward.Squares) / 2);
            }));
    }

    /// <summary>
    /// Stratifies a function of independent standard normal values on their weighted sum. Give each a weight like its
    /// effect on the output, in size and sign.
    /// </summary>
    public MonteCarloResult StratifiedNormal(
        int strata,
        IReadOnlyList<double> weights,
        Func<IReadOnlyList<double>, double> function
    )
    {
        ArgumentNullException.ThrowIfNull(weights);
        double length = Require.Positive(Math.Sqrt(weights.Sum(weight => weight * weight)), "The size of the weights");
        double[] direction = [.. weights.Select(weight => weight / length)];
        return Stratified(strata, source =>
        {
            // The part of a normal vector along a direction is independent of the rest, so it can be replaced.
            double along = NormalDistribution.Standard.Sample(source);
            double[] values = Array.ConvertAll(direction, _ => NormalDistribution.Standard.Sample(source));
            double shift = along - values.Zip(direction, (value, share) => value * share).Sum();
            return function([.. values.Zip(direction, (value, share) => value + shift * share)]);
        });
    }

    /// <summary>
    /// Stratifies after the fact. The function also says which stratum its run fell in. Number neighbouring strata in
    /// order.
    /// </summary>
    public MonteCarloResult PostStratified(
        IReadOnlyList<double> probabilities,
        Func<IUniformSource, (int Stratum, double Value)> function
    ) => Run(new PostStratifiedDesign(Seed, Require.Probabilities(probabilities, nameof(probabilities)), function));

    /// <summary>
    /// Importance sampling. The function draws through the source that it is given, and its output is weighted for it.
    /// </summary>
    public MonteCarloResult Importance(Func<WeightedSource, double> function)
    {
        var weighted = new WeightedSource();
        return Run(new AveragedDesign(Seed, source =>
            {
                double output = function(weighted.Start(source)),
                    value = output == 0 ? 0 : output * Math.Exp(weighted.LogRatio);
                return (value, value * output);
            }));
    }

    /// <summary>
    /// The expected output given an event, which importance sampling can make common. The function gives null where the
    /// event fails.
    /// </summary>
    public MonteCarloResult Conditional(Func<WeightedSource, double?> function)
    {
        var weighted = new WeightedSource();
        return Run(new RatioDesign(Seed, source => (function(weighted.Start(source)), weighted.LogRatio)));
    }

    private MonteCarloResult Run(Design design) => Stopping.Run(design, this);
}
