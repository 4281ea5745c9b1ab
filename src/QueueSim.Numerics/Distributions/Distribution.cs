using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>A law on the real line: an immutable value, safe to share between threads. It owns no generator.</summary>
public abstract class Distribution
{
    /// <summary>The least value, or negative infinity.</summary>
    public abstract double Minimum { get; }

    /// <summary>The greatest value, or infinity.</summary>
    public abstract double Maximum { get; }

    /// <summary>The mean; infinite or NaN where there is none.</summary>
    public virtual double Mean => Moment(1);

    /// <summary>The variance; infinite or NaN where there is none.</summary>
    public virtual double Variance => Moment(2) - Mean * Mean;

    /// <summary>Moments of a lower order than this are finite; the others are not.</summary>
    public virtual double TailIndex => double.PositiveInfinity;

    /// <summary>E exp(θX) is finite for every θ from 0 up to, but not including, this. A heavy tail has 0.</summary>
    public abstract double TiltLimit { get; }

    /// <summary>Whether all the probability lies on single points.</summary>
    public virtual bool IsDiscrete => false;

    /// <summary>E X^order.</summary>
    public abstract double Moment(int order);

    /// <summary>P(X ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>P(X &gt; x), accurate far into the upper tail.</summary>
    public virtual double Survival(double x) => 1 - Cdf(x);

    /// <summary>The density at x, or the probability of x for a discrete law.</summary>
    public abstract double Density(double x);

    /// <summary>The least x with P(X ≤ x) ≥ p.</summary>
    public abstract double Quantile(double p);

    /// <summary>The quantile of 1 − q, accurate for tiny q.</summary>
    public virtual double SurvivalQuantile(double q) => Quantile(1 - q);

    /// <summary>E max(X − x, 0).</summary>
    public abstract double ExpectedExcess(double x);

    /// <summary>ln E exp(θX), for θ of either sign; infinite where the expectation is.</summary>
    public abstract double LogMgf(double theta);

    /// <summary>The law whose density is this one's times exp(θx), rescaled.</summary>
    public abstract Distribution Tilt(double theta);

    /// <summary>
    /// Turns each uniform into a value of this law, in place and fast. Each value depends on its own uniform alone,
    /// whatever the span's length or the processor's vector width.
    /// </summary>
    public virtual void Transform(Span<double> uniforms)
    {
        foreach (ref double u in uniforms)
        {
            u = Quantile(u);
        }
    }

    /// <summary>A function that draws one value by a named method, such as "inversion" or "rejection".</summary>
    public virtual Func<IUniformSource, double> Sampler(string method = "inversion") =>
        method == "inversion" ? source => Quantile(source.NextUniform()) : throw new ArgumentException($"No method '{method}'.", nameof(method));
}
