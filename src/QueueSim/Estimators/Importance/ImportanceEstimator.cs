using QueueSim.Estimation.Planning;
using QueueSim.Estimators.RareEvents;
using QueueSim.Model;
using QueueSim.Theory;
using static QueueSim.Model.Features;

namespace QueueSim.Estimators.Importance;

/// <summary>
/// Makes a rare event common by an exponential tilt of the laws, and weights it back by the likelihood ratio.
/// </summary>
internal sealed class ImportanceEstimator : RareEstimator
{
    private const Features ForTails = Renewal | OtherMethods | Initial | Batches;
    private const Features ForLoss = ForTails | Capacity | Blocking | SeveralServers | InfiniteServers | BlindOrder;
    private const Features ForLastWait = Renewal | OtherMethods | FiniteHorizon;

    /// <summary>The logarithm of the least chance that leaves room to compute with.</summary>
    private const double Deepest = -640;

    public override string Name => "importance";

    public override Stage Stage => Stage.Whole;

    public override Features ValidFor => ForTails | ForLoss | ForLastWait;

    public static bool Fits(QueueModel model, Measure measure) => Objection(model, measure) is null;

    protected override string? WhyNot(QueueModel model, Measure measure) => Objection(model, measure);

    protected override RareSampler CreateSampler(Question question)
    {
        double threshold = question.Measure.Argument;
        if (question.Measure.Kind == MeasureKind.LossProbability)
        {
            return OfLosses(question);
        }

        if (question.Model.Horizon is FirstCustomers { Count: var count })
        {
            var rising = QueueTilt.Rising(question.Laws, threshold / (count - 1));
            RequireDepth((count - 1) * Math.Max(0, rising.Psi) - rising.Theta * threshold);
            return new(new TiltedWalk(rising, [threshold], includesService: false, count - 1));
        }

        var tilt = QueueTilt.Balanced(question.Laws, 1);
        RequireRise(TiltedWalk.Drift(tilt) > 0);
        RequireDepth(question.Measure.Kind.IsQuantile() ? 0 : -tilt.Theta * threshold);
        return question.SamplerFrom(thresholds => new TiltedWalk(tilt, thresholds, question.IncludesService));
    }

    private static string? Objection(QueueModel model, Measure measure)
    {
        Features? validFor =
            Question.IsTail(measure) ? ForTails
            : measure.Kind == MeasureKind.LossProbability ? ForLoss
            : measure.Kind == MeasureKind.LastWaitExceeds ? ForLastWait
            : null;
        var features = ModelFeatures.Of(model);
        return validFor is not { } allowed
                ? "it is for rare events: waitExceeds, sojournExceeds, their quantiles, lossProbability and "
                    + "lastWaitExceeds"
            : !features.IsWithin(allowed) ? $"for this measure it is not valid with {(features & ~allowed).Describe()}"
            : Certainty.Of(model, measure) is not null || Certainty.NothingIsRandom(model)
                ? "the model makes it certain, so there is nothing to tilt"
            : QueueLaws.Of(model).Service.TiltLimit == 0
                ? "service has a heavy tail, so no exponential tilt exists (conditioning gives such tails in M/G/1)"
            : measure.Kind == MeasureKind.LossProbability
            && QueueLaws.Of(model).OfferedWork >= FiniteQueue.ServersOf(model)
                ? "the load is 1 or more, so the queue needs no tilt to fill"
            : null;
    }

    private static RareSampler OfLosses(Question question)
    {
        var queue = new FiniteQueue(question.Model);
        var seen = queue.Survey(question.Pilot);
        Require(
            seen.Rises >= 5,
            "the servers are hardly ever all busy, and tilting up to that point needs exponential service "
                + "and no batches"
        );
        var tilts = queue.TiltsByLevel();
        RequireDepth(
            -tilts.SkipLast(1).Sum(tilt => tilt.LogServiceMgf)
                - tilts[^1].LogServiceMgf * (queue.Capacity - queue.Servers)
        );
        RequireRise(tilts[^1].Tilted.OfferedWork > queue.Servers);
        return OverflowSampler.Tuned(queue, seen, tilts, question);
    }

    private static void RequireRise(bool rises) =>
        Require(rises, "no exponential tilt of these laws makes the queue grow");

    private static void RequireDepth(double logChance) =>
        Require(logChance > Deepest, "the chance is below about 1e-278, which is too small to compute with");

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ArgumentException(otherwise);
        }
    }
}
