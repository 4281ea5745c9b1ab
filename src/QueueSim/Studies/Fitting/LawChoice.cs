using System.Text.Json.Nodes;
using QueueSim.Numerics.Distributions;
using QueueSim.Scenarios.Writing;

namespace QueueSim.Studies.Fitting;

/// <summary>The law for a sample: the best of the families that fit it, or else its own values.</summary>
internal sealed class LawChoice
{
    /// <summary>A law with fewer parameters is preferred if its AIC is within this of the best.</summary>
    public const double AicMargin = 2;

    private const int FewValues = 1000;
    private const int MostValuesWritten = 20_000;

    /// <summary>A long empirical law names its source, if it has one, in place of listing its values.</summary>
    public LawChoice(double[] values, double second, ColumnSource? source = null, int mostWritten = MostValuesWritten)
    {
        Sample = new Sample(values, second);
        Ranking = Sample.HasFewValues
            ? []
            : [.. LawFamily.All.Select(family => family.Fit(Sample)).OfType<LawFit>().OrderBy(fit => fit.Aic)];
        LawFit[] passing =
        [
            .. Ranking.Where(fit => !(fit.PValue < Significance.Level) && fit.Aic <= Ranking[0].Aic + 5 * AicMargin),
        ];
        Chosen = passing.Where(fit => fit.Aic <= passing[0].Aic + AicMargin).MinBy(fit => fit.Parameters);
        if (Chosen is not null)
        {
            (Distribution, Json) = (Chosen.Distribution, Chosen.Json);
        }
        else if (Rounding.Tidy(Sample.Values[0], 9) is var least && least == Rounding.Tidy(Sample.Values[^1], 9))
        {
            (Distribution, Json) = (
                new DeterministicDistribution(least),
                new JsonObject { ["type"] = "deterministic", ["value"] = least }
            );
        }
        else
        {
            double[] written = Array.ConvertAll(Sample.Thinned(mostWritten), value => Rounding.Tidy(value, 7));
            Distribution = DiscreteDistribution.Empirical(written);
            Json =
                source is not null && values.Length > FewValues
                    ? source.ToJson("empirical")
                    : new JsonObject { ["type"] = "empirical", ["values"] = ScenarioWriter.List(written) };
        }
    }

    public Sample Sample { get; }

    /// <summary>The best of each family, by AIC.</summary>
    public IReadOnlyList<LawFit> Ranking { get; }

    /// <summary>Null if none fits.</summary>
    public LawFit? Chosen { get; }

    public Distribution Distribution { get; }

    public JsonObject Json { get; }

    public string Type => (string)Json["type"]!;
}
