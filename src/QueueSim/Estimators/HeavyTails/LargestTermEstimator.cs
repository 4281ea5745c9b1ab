using QueueSim.Estimation.Planning;
using QueueSim.Estimators.RareEvents;
using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;
using QueueSim.Theory;

namespace QueueSim.Estimators.HeavyTails;

/// <summary>Conditions on all but the largest term of the wait, for the tails of M/G/1 where no tilt exists.</summary>
internal sealed class LargestTermEstimator : RareEstimator
{
    private const Features Understood = Features.Renewal | Features.Batches | Features.Initial | Features.OtherMethods;

    public override string Name => "conditioning";

    public override Stage Stage => Stage.Response;

    public override Features ValidFor => Understood;

    public static bool Fits(QueueModel model, Measure measure) =>
        Question.IsTail(measure)
        && ModelFeatures.Of(model).IsWithin(Understood)
        && Markov.IsPoisson(model.Classes[0].Arrivals)
        && QueueLaws.Of(model).Service.TiltLimit == 0;

    public override bool Concerns(Measure measure) => Question.IsTail(measure);

    protected override string? WhyNot(QueueModel model, Measure measure) =>
        Fits(model, measure) ? null : "the largest term serves only the tails of M/G/1 with heavy-tailed service";

    protected override RareSampler CreateSampler(Question question) =>
        question.SamplerFrom(thresholds =>
            KnowsTail(question.Laws.Service, thresholds[^1])
                ? new LargestTermSampler(
                    question.Laws.Service,
                    question.Laws.OfferedWork,
                    thresholds,
                    question.IncludesService
                )
                : throw new ArgumentException("the tail of the service times cannot be computed accurately so far out")
        );

    /// <summary>
    /// The whole estimate rests on the integrated tail, which for some laws is itself numerical. It must agree with the
    /// tail.
    /// </summary>
    private static bool KnowsTail(Distribution service, double time)
    {
        double excess = service.ExpectedExcess(time),
            stretch = Quadrature.Integrate(service.Survival, [time, 2 * time], 1e-6);
        return excess > 1e-278 * service.Mean
            && Math.Abs(excess - service.ExpectedExcess(2 * time) - stretch) <= 1e-4 * excess;
    }
}
