using System.Text.Json.Nodes;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;
using static System.Math;

namespace QueueSim.Studies.Fitting;

/// <summary>A law that was fitted to lengths of time by maximum likelihood.</summary>
/// <param name="Family">Its type in a scenario, such as gamma.</param>
/// <param name="Distribution">The law itself.</param>
/// <param name="Aic">Akaike's criterion. The lower the better; only differences mean anything.</param>
/// <param name="PValue">That of Pearson's test of its fit; NaN where there are too few values.</param>
public sealed record LawFit(string Family, Distribution Distribution, double Aic, double PValue)
{
    internal int Parameters { get; init; }

    internal JsonObject Json { get; init; } = [];
}

/// <summary>A family of laws to fit.</summary>
/// <param name="Name">Its type in a scenario.</param>
/// <param name="Guess">A first point for the search, from the mean and the squared coefficient of variation.</param>
/// <param name="Parameters">The parameters at a point of the search.</param>
/// <param name="Law">The law with those parameters.</param>
/// <param name="Keys">Its keys in a scenario.</param>
internal sealed record LawFamily(
    string Name,
    Func<double, double, double[]> Guess,
    Func<double[], double[]> Parameters,
    Func<double[], Distribution> Law,
    Func<double[], (string Key, JsonNode Value)[]> Keys
)
{
    public static IReadOnlyList<LawFamily> All { get; } =
    [
        new(
            "exponential",
            (mean, _) => [Log(mean)],
            Positive,
            p => new ExponentialDistribution(p[0]),
            p => [("mean", p[0])]
        ),
        new(
            "gamma",
            (mean, scv) => [Log(mean), -Log(scv)],
            x => [Exp(x[1]), Exp(x[0] - x[1])],
            p => new GammaDistribution(p[0], p[1]),
            p => [("shape", p[0]), ("scale", p[1])]
        ),
        new(
            "lognormal",
            (mean, scv) => [Log(mean), Log(mean * Sqrt(scv))],
            Positive,
            p => LognormalDistribution.FromMoments(p[0], p[1]),
            p => [("mean", p[0]), ("sd", p[1])]
        ),
        new(
            "weibull",
            (mean, scv) => [-0.5 * Log(scv), Log(mean)],
            Positive,
            p => new WeibullDistribution(p[0], p[1]),
            p => [("shape", p[0]), ("scale", p[1])]
        ),
        new(
            "hyperexponential",
            BalancedMeans,
            x => [Clamp(Special.Logistic(x[0]), 1e-9, 0.99999), Exp(x[1]), Exp(x[2])],
            p => MixtureDistribution.Hyperexponential([p[0], Rest(p[0])], [p[1], p[2]]),
            p => [("probabilities", new JsonArray(p[0], Rest(p[0]))), ("means", new JsonArray(p[1], p[2]))]
        ),
    ];

    /// <summary>Null if no member of the family gives the sample a chance.</summary>
    public LawFit? Fit(Sample sample)
    {
        double[] guess = Guess(sample.Mean, Max(1e-6, Pow(sample.Sd / sample.Mean, 2)));
        double[] best =
        [
            .. Parameters(Likelihood.Maximise(point => LogLikelihood(sample, Parameters(point)), guess).Parameters)
                .Select(value => Rounding.Tidy(value)),
        ];
        double aic = 2 * (best.Length - LogLikelihood(sample, best));
        if (!double.IsFinite(aic))
        {
            return null;
        }

        var json = new JsonObject([
            new("type", Name),
            .. Keys(best).Select(pair => KeyValuePair.Create<string, JsonNode?>(pair.Key, pair.Value)),
        ]);
        return new LawFit(Name, Law(best), aic, sample.GoodnessOfFit(Law(best), best.Length))
        {
            Parameters = best.Length,
            Json = json,
        };
    }

    private static double[] Positive(double[] point) => Array.ConvertAll(point, Exp);

    private static double Rest(double chance) => (double)(1 - (decimal)chance);

    // The two phases bring equal shares of the mean; the first is the rare, long one.
    private static double[] BalancedMeans(double mean, double scv)
    {
        double rare = (1 - Sqrt(1 - 2 / (Max(scv, 1.2) + 1))) / 2;
        return [Log(rare / (1 - rare)), Log(mean / (2 * rare)), Log(mean / (2 * (1 - rare)))];
    }

    private double LogLikelihood(Sample sample, double[] parameters)
    {
        try
        {
            // A shape beyond this is a constant in all but name, and its CDF is slow.
            return Name == "gamma" && parameters[0] > 1e6 ? double.NaN : sample.LogLikelihood(Law(parameters));
        }
        catch (ArgumentException)
        {
            // The search has left the range that the law accepts.
            return double.NaN;
        }
    }
}
