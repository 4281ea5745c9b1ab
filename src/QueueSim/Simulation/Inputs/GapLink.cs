using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Simulation.Feeds;

namespace QueueSim.Simulation.Inputs;

/// <summary>
/// Correlates a customer's service with the gap before its arrival, by mixing the normal scores of their uniforms. Both
/// keep their laws, and the gaps stay as they were.
/// </summary>
internal sealed class GapLink(Source gaps, int initial, double scoreCorrelation)
{
    private const int Block = 128;

    // Matching a correlation takes a numerical search, which all paths share.
    private static readonly ConditionalWeakTable<Law, ConditionalWeakTable<Law, StrongBox<double>>> Matched = [];

    /// <summary>The link for those who arrived as a class; null if the law has none.</summary>
    public static GapLink? For(QueueModel model, int arrivedAs, Law? service)
    {
        var customers = model.Classes[arrivedAs];
        if (service is not { GapCorrelation: not 0 } || Epochs.GapLaw(customers.Arrivals) is not { } gap)
        {
            return null;
        }

        var matched = Matched
            .GetOrCreateValue(service)
            .GetValue(gap, _ =>
                new(
                    NormalCopula.ScoreCorrelation(
                        gap.Distribution,
                        service.Distribution,
                        service.GapCorrelation,
                        "gapCorrelation"
                    )
                )
            );
        return new(new(Purpose.Gap, customers.Name), arrivedAs == 0 ? model.Initial : 0, matched.Value);
    }

    /// <summary>Changes, in place, the service's own uniforms of the customers from a position on.</summary>
    public void Correlate(PathInputs inputs, long first, Span<double> uniforms)
    {
        // A position's upper half tells late visits apart. The initial customers have no gap.
        long gap = (uint)first - (long)initial;
        uniforms = uniforms[(int)Math.Clamp(-gap, 0, uniforms.Length)..];
        gap = Math.Max(gap, 0);
        double own = Math.Sqrt(1 - scoreCorrelation * scoreCorrelation);
        Span<double> buffer = stackalloc double[Block];
        for (int done = 0; done < uniforms.Length; done += Block)
        {
            var scores = uniforms.Slice(done, Math.Min(Block, uniforms.Length - done));
            var gapScores = buffer[..scores.Length];
            inputs.Fill(gaps, gap + done, gapScores);
            NormalScore.Quantile(gapScores);
            NormalScore.Quantile(scores);
            for (int i = 0; i < scores.Length; i++)
            {
                scores[i] = own * scores[i] + scoreCorrelation * gapScores[i];
            }

            NormalScore.Cdf(scores);
        }
    }
}
