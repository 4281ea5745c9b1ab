using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using static QueueSim.Scenarios.Writing.JsonParts;

namespace QueueSim.Scenarios.Writing;

/// <summary>Writes laws, rates and arrivals as a scenario gives them.</summary>
internal static class LawWriter
{
    public static JsonNode? Write(Law? law)
    {
        if (law is null)
        {
            return null;
        }

        if (law.ByTime is { } schedule)
        {
            return Keys(
                (
                    "byTime",
                    Keys(
                        ("times", Numbers(schedule.Times)),
                        ("values", List(schedule.Values, Write)),
                        ("period", schedule.Period)
                    )
                )
            );
        }

        var options = Keys(
            ("method", Unless(law.Method, "inversion")),
            ("autocorrelation", Unless(law.Autocorrelation, 0)),
            ("gapCorrelation", Unless(law.GapCorrelation, 0)),
            ("fittedTo", law.FittedTo)
        );
        return law.Sequence is { } values ? Type("sequence", ("values", Numbers(values))).With(options)
            : law.Distribution is DeterministicDistribution constant && options.Count == 0 ? constant.Value
            : Write(law.Distribution).With(options);
    }

    public static JsonObject? Write(Arrivals? arrivals) =>
        arrivals is null
            ? null
            : Kind(arrivals).With(Keys(("batch", Write(arrivals.Batch)), ("fittedTo", arrivals.FittedTo)));

    private static JsonObject Kind(Arrivals arrivals) =>
        arrivals switch
        {
            PoissonArrivals a => Type(
                "poisson",
                ("rate", Write(a.Rate)),
                ("method", UnlessFirst(a.Method)),
                ("rateFactor", Write(a.RateFactor))
            ),
            RenewalArrivals a => Type("renewal", ("interarrival", Write(a.Gap))),
            TraceArrivals a => Type("trace", ("times", Numbers(a.Times)), ("volume", Unless(a.Volume, 1))),
            MarkovModulatedArrivals a => Type(
                "markovModulated",
                ("rates", Numbers(a.Rates)),
                ("switching", List(a.Switching, Numbers))
            ),
            PopulationArrivals a => Type("population", ("size", a.Size), ("think", Write(a.Think))),
            _ => throw NoForm(arrivals.GetType().Name),
        };

    private static JsonNode Write(RateFunction rate) =>
        rate switch
        {
            ConstantRate r => r.Rate,
            SineRate r => Type("sine", ("mean", r.Mean), ("amplitude", r.Amplitude), ("period", r.Period)),
            PiecewiseRate r and (StepRate or LinearRate) => Type(
                r is StepRate ? "steps" : "linear",
                ("times", Numbers(r.Times)),
                ("values", Numbers(r.Values)),
                ("period", r.Period)
            ),
            _ => throw NoForm("A rate function of your own"),
        };

    private static JsonObject Write(Distribution law)
    {
        (string, JsonNode?) min = ("min", double.IsFinite(law.Minimum) ? law.Minimum : null),
            max = ("max", double.IsFinite(law.Maximum) ? law.Maximum : null);
        return law switch
        {
            ExponentialDistribution d => Type("exponential", ("mean", d.Mean)),
            DeterministicDistribution d => Type("deterministic", ("value", d.Value)),
            UniformDistribution => Type("uniform", min, max),
            TriangularDistribution d => Type("triangular", min, ("mode", d.Mode), max),
            GammaDistribution d => Type("gamma", ("shape", d.Shape), ("scale", d.Scale)),
            WeibullDistribution d => Type("weibull", ("shape", d.Shape), ("scale", d.Scale)),
            LognormalDistribution d => Type("lognormal", ("mu", d.Mu), ("sigma", d.Sigma)),
            NormalDistribution d => Type("normal", ("mean", d.Mean), ("sd", d.Sd)),
            BetaDistribution d => Type("beta", ("alpha", d.Alpha), ("beta", d.Beta), min, max),
            ParetoDistribution d => Type("pareto", ("shape", d.Shape), min),
            StudentTDistribution d => Type("studentT", ("df", d.Df)),
            FisherFDistribution d => Type("fisherF", ("df1", d.Df1), ("df2", d.Df2)),
            CauchyDistribution d => Type("cauchy", ("location", d.Location), ("scale", d.Scale)),
            JohnsonDistribution d when double.IsFinite(d.Maximum) => Type(
                "johnsonSB",
                ("gamma", d.Gamma),
                ("delta", d.Delta),
                min,
                max
            ),
            JohnsonDistribution d => Type(
                double.IsFinite(d.Minimum) ? "johnsonSL" : "johnsonSU",
                ("gamma", d.Gamma),
                ("delta", d.Delta),
                ("location", d.Location),
                ("scale", d.Scale)
            ),
            BezierDistribution d => Curve("bezier", d.Points),
            InterpolatedDistribution d => Curve("interpolated", d.Points),
            HazardDistribution d => Type("hazard", ("rate", Write(d.RateFunction))),
            DiscreteDistribution d => Type(
                "discrete",
                ("values", Numbers(d.Values)),
                ("probabilities", Numbers(d.Probabilities))
            ),
            GeometricDistribution d => Type("geometric", ("p", d.P)),
            PoissonDistribution d => Type("poisson", ("mean", d.Mean)),
            BinomialDistribution d => Type("binomial", ("trials", d.Trials), ("p", d.P)),
            NegativeBinomialDistribution d => Type("negativeBinomial", ("successes", d.Successes), ("p", d.P)),
            DiscreteUniformDistribution => Type("discreteUniform", min, max),
            HypergeometricDistribution d => Type(
                "hypergeometric",
                ("population", d.Population),
                ("marked", d.Marked),
                ("draws", d.Draws)
            ),
            MixtureDistribution d => Type(
                "mixture",
                ("weights", Numbers(d.Weights)),
                ("components", List(d.Components, Write))
            ),
            SumDistribution d => Type("sum", ("terms", List(d.Terms, Write))),
            TruncatedDistribution d => Type("truncated", ("of", Write(d.Of)), min, max),
            OrderStatisticDistribution d => Type(
                "orderStatistic",
                ("of", Write(d.Of)),
                ("rank", d.Rank),
                ("count", d.Count)
            ),

            // A law has one factor and one shift, so a second pair goes on a sum of one term.
            ScaledDistribution { Parts: var (of, factor, shift) } => Write(
                    of is ScaledDistribution ? new SumDistribution([of]) : of
                )
                .With(Keys(("multiplyBy", Unless(factor, 1)), ("add", shift))),
            _ => throw NoForm($"The law {law.GetType().Name}"),
        };
    }

    private static JsonObject Curve(string type, (double[] Values, double[] Cumulative) points) =>
        Type(type, ("values", Numbers(points.Values)), ("cumulative", Numbers(points.Cumulative)));

    private static JsonObject Type(string type, params (string, JsonNode?)[] keys) => Keys([("type", type), .. keys]);
}
