using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;
using static System.Math;
using static QueueSim.Examples.Figure;

namespace QueueSim.Examples;

/// <summary>Ross, Simulation, sections 9.3 to 9.5.</summary>
internal static class ConditioningAndStrata
{
    private const double Reserve = 20;

    private static readonly ExponentialDistribution Unit = new(1);
    private static readonly PoissonDistribution Claims = new(10);

    public static IEnumerable<Figure> Figures()
    {
        yield return new(
            "9k",
            "π: % less variance by conditioning",
            "70.44",
            PercentSaved(PI / 4 * (1 - PI / 4) / (2.0 / 3 - PI * PI / 16)),
            Repeated(experiment =>
                PercentSaved(RunVariance(experiment.Plain(InCircle)) / RunVariance(experiment.Plain(CircleHeight)))
            )
        );

        // A sum of n unit exponentials is gamma.
        double ruin = Enumerable
            .Range(1, 100)
            .Sum(n => Claims.Density(n) * new GammaDistribution(n, 1).Survival(Reserve));
        yield return new(
            "9m",
            "a Poisson(10) number of unit exponentials exceeds 20; conditioning and a control",
            "",
            ruin,
            new Experiment().Controlled(source =>
            {
                var (count, sum) = RunningSums(source).Index().First(partial => partial.Item > Reserve);
                return (Claims.Survival(count - 1), [sum - count * Unit.Mean]);
            })
        );

        double[] rates = [4, 12];
        yield return new(
            "9q",
            "good and bad days: variance ratio, stratified",
            "3",
            1 + 2 * (1 - Exp(-10)),
            Repeated(
                experiment =>
                    experiment
                        .StratifiedByCase([0.5, 0.5], (day, source) => CutOffAtClose(rates[day], source))
                        .VarianceRatio,
                runs: 2000
            )
        );

        yield return new(
            "9r",
            "π: conditioning, then 5,000 strata",
            "3.141593",
            PI,
            new Experiment { Runs = 20_000 }.Stratified(5000, CircleHeight)
        );

        yield return new(
            "9.5.3",
            "the sum of 9m, stratified on its count",
            "",
            ruin,
            new Experiment { Runs = 20_000 }.StratifiedOnCount(Claims, source =>
                RunningSums(source).Select(sum => sum > Reserve ? 1.0 : 0)
            )
        );

        yield return new(
            "9.5.3",
            "the same from as many runs, with the terms also taken in reverse",
            "",
            ruin,
            new Experiment { Runs = 20_000 }.Compound(Claims, Unit, terms => terms.Sum() > Reserve ? 1 : 0)
        );
    }

    private static double InCircle(IUniformSource source) =>
        double.Hypot(source.NextUniform(), source.NextUniform()) <= 1 ? 4 : 0;

    // The mean of InCircle given its first uniform.
    private static double CircleHeight(IUniformSource source) => 4 * Sqrt(1 - Pow(source.NextUniform(), 2));

    private static IEnumerable<double> RunningSums(IUniformSource source)
    {
        for (double sum = 0; ; sum += Unit.Sample(source))
        {
            yield return sum;
        }
    }

    // Customers still in service after ten hours, with a server for everyone.
    private static double CutOffAtClose(double rate, IUniformSource source) =>
        PoissonProcess.OnLine(new ConstantRate(rate), 10, source).Count(arrival => arrival + Unit.Sample(source) > 10);
}
