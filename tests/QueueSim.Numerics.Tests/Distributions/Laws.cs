using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.Distributions;

/// <summary>One or more of every kind of law, awkward ones among them.</summary>
internal static class Laws
{
    private static readonly Dictionary<string, Func<Distribution>> Makers = new()
    {
        ["constant"] = () => new DeterministicDistribution(3),
        ["exponential"] = () => Exponential(2),
        ["uniform"] = () => new UniformDistribution(1, 4),
        ["triangular"] = () => new TriangularDistribution(1, 2, 5),
        ["right triangle"] = () => new TriangularDistribution(0, 0, 2),
        ["even triangle"] = () => new TriangularDistribution(0.1, 0.2, 0.3),
        ["chi-squared 1"] = () => GammaDistribution.ChiSquared(1),
        ["gamma 0.05"] = () => new GammaDistribution(0.05, 2),
        ["gamma 0.1"] = () => new GammaDistribution(0.1, 2),
        ["gamma 2.5"] = () => new GammaDistribution(2.5, 2),
        ["gamma 1000"] = () => new GammaDistribution(1000, 2),
        ["gamma 20000"] = () => new GammaDistribution(20000, 1),
        ["erlang"] = () => GammaDistribution.Erlang(4, 2),
        ["weibull 0.5"] = () => new WeibullDistribution(0.5, 1),
        ["weibull 1.5"] = () => new WeibullDistribution(1.5, 2),
        ["lognormal"] = () => new LognormalDistribution(0.5, 0.75),
        ["normal"] = () => new NormalDistribution(50, 2),
        ["beta 2, 5"] = () => new BetaDistribution(2, 5),
        ["rising beta"] = () => new BetaDistribution(2.2, 1, 1, 3),
        ["beta 300, 500"] = () => new BetaDistribution(300, 500),
        ["U-shaped beta"] = () => new BetaDistribution(0.4, 0.6, 0, 3),
        ["pareto"] = () => new ParetoDistribution(4.5, 2),
        ["student"] = () => new StudentTDistribution(3),
        ["fisher"] = () => new FisherFDistribution(4, 11),
        ["cauchy"] = () => new CauchyDistribution(1, 2),
        ["hyperexponential"] = () => MixtureDistribution.Hyperexponential([0.9, 0.1], [0.5, 5.5]),
        ["often zero"] = OftenZero,
        ["atom and gap"] = () =>
            new MixtureDistribution(
                [3, 2, 5],
                [new UniformDistribution(0, 1), new DeterministicDistribution(0.4), new UniformDistribution(2, 3)]
            ),
        ["mixed counts"] = () =>
            new MixtureDistribution([1, 1], [new PoissonDistribution(2), new GeometricDistribution(0.2)]),
        ["three exponentials"] = () => Sum(Exponential(1), Exponential(2), Exponential(3)),
        ["three uniforms"] = () =>
            Sum(new UniformDistribution(0, 1), new UniformDistribution(0, 1), new UniformDistribution(0, 1)),
        ["normal and exponential"] = () => Sum(NormalDistribution.Standard, Exponential(2)),
        ["shifted lognormal"] = () => Sum(new DeterministicDistribution(5), new LognormalDistribution(0, 1)),
        ["sum of unlike terms"] = () =>
            Sum(
                new LognormalDistribution(0, 0.5),
                new GammaDistribution(0.5, 2),
                new TriangularDistribution(1, 2, 4),
                new PoissonDistribution(3)
            ),
        ["sum with atoms"] = () => Sum(OftenZero(), OftenZero()),
        ["sum with a heavy tail"] = () => Sum(new ParetoDistribution(2.9, 1), Exponential(1)),
        ["sum of counts"] = () => Sum(new PoissonDistribution(3), new BinomialDistribution(5, 0.3)),
        ["far normal tail"] = () => new TruncatedDistribution(NormalDistribution.Standard, min: 9),
        ["positive normal"] = () => new TruncatedDistribution(new NormalDistribution(1, 2), min: 0),
        ["bounded pareto"] = () => new TruncatedDistribution(new ParetoDistribution(1.1, 1), max: 1000),
        ["positive poisson"] = () => new TruncatedDistribution(new PoissonDistribution(2), min: 0.5),
        ["third of ten"] = () => new OrderStatisticDistribution(Exponential(1), 3, 10),
        ["best of three dice"] = () => new OrderStatisticDistribution(new DiscreteUniformDistribution(1, 6), 3, 3),
        ["rising hazard"] = () => new HazardDistribution(new LinearRate([0, 20], [0, 40])),
        ["hazard in steps"] = () => new HazardDistribution(new StepRate([0, 1, 2], [0, 2, 0.5], period: 3)),
        ["waving hazard"] = () => new HazardDistribution(new SineRate(1, 0.8, 2)),
        ["bounded johnson"] = () => JohnsonDistribution.Bounded(0.5, 0.8, 0, 4),
        ["unbounded johnson"] = () => JohnsonDistribution.Unbounded(-1, 2, 3, 1.5),
        ["lognormal johnson"] = () => JohnsonDistribution.Lognormal(0.5, 2, 1, 3),
        ["bezier"] = () => new BezierDistribution([0, 1, 3, 6], [0, 0.1, 0.9, 1]),
        ["interpolated"] = () => InterpolatedDistribution.Empirical([4, 1, 2, 2, 7, 3.5]),
        ["own logistic"] = () =>
            new CustomDistribution(
                x => Math.Exp(x - 1) / (1 + Math.Exp(x - 1)),
                survival: x => 1 / (1 + Math.Exp(x - 1))
            ),
        ["own with a jump"] = () =>
            new CustomDistribution(
                x => x < 1 ? x * x / 4 : 1 - Math.Exp(-x),
                min: 0,
                survival: x => x < 1 ? 1 - x * x / 4 : Math.Exp(-x)
            ),
        ["discrete"] = () => new DiscreteDistribution([3, 0, 1, 2], [0.28, 0.15, 0.2, 0.37]),
        ["empirical"] = () => DiscreteDistribution.Empirical(Observations(5000)),
        ["geometric"] = () => new GeometricDistribution(0.3),
        ["poisson 2"] = () => new PoissonDistribution(2),
        ["poisson 20"] = () => new PoissonDistribution(20),
        ["poisson 900"] = () => new PoissonDistribution(900),
        ["binomial"] = () => new BinomialDistribution(20, 0.4),
        ["long binomial"] = () => new BinomialDistribution(300, 0.3),
        ["negative binomial"] = () => new NegativeBinomialDistribution(3, 0.2),
        ["discrete uniform"] = () => new DiscreteUniformDistribution(-5, 94),
        ["hypergeometric"] = () => new HypergeometricDistribution(50, 20, 12),
    };

    private static readonly Dictionary<string, Distribution> Made = [];

    public static IEnumerable<string> Names => Makers.Keys;

    /// <summary>A shared instance, whose tables are built once for all the tests.</summary>
    public static Distribution Named(string name) =>
        Made.TryGetValue(name, out var law) ? law : Made[name] = Fresh(name);

    public static Distribution Fresh(string name) => Makers[name]();

    public static double[] Uniforms(int count, long seed = 1)
    {
        double[] uniforms = new double[count];
        new RandomStream(seed).Fill(uniforms);
        return uniforms;
    }

    public static double[] Observations(int count) => [.. Uniforms(count).Select(u => -Math.Log(u))];

    private static ExponentialDistribution Exponential(double mean) => new(mean);

    private static SumDistribution Sum(params Distribution[] terms) => new(terms);

    private static MixtureDistribution OftenZero() =>
        new([0.3, 0.7], [new DeterministicDistribution(0), Exponential(2)]);
}
