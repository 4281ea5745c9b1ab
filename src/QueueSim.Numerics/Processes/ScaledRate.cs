namespace QueueSim.Numerics.Processes;

/// <summary>A multiple of a rate function.</summary>
internal sealed class ScaledRate(RateFunction of, double factor) : RateFunction
{
    public override double? Period => of.Period;

    public override double LongRunRate => factor * of.LongRunRate;

    public override double SettlesAt => of.SettlesAt;

    public override double Peak => factor * of.Peak;

    /// <summary>A function of the same kind, where that is a built-in one.</summary>
    public static RateFunction Of(RateFunction rate, double factor) =>
        rate switch
        {
            ConstantRate constant => new ConstantRate(factor * constant.Rate),
            StepRate steps => new StepRate(steps.Times, [.. steps.Values.Select(value => factor * value)], rate.Period),
            LinearRate line => new LinearRate(
                line.Times,
                [.. line.Values.Select(value => factor * value)],
                rate.Period
            ),
            SineRate sine => new SineRate(factor * sine.Mean, factor * sine.Amplitude, rate.Period!.Value),
            _ => new ScaledRate(rate, factor),
        };

    public override double At(double time) => factor * of.At(time);

    public override double Integral(double time) => factor * of.Integral(time);

    public override double InverseIntegral(double amount) => of.InverseIntegral(amount / factor);

    public override (double Bound, double Until) BoundFrom(double time)
    {
        var (bound, until) = of.BoundFrom(time);
        return (factor * bound, until);
    }

    internal override IEnumerable<double> Breaks(double from, double to) => of.Breaks(from, to);
}
