using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>A law on the real line: an immutable value, safe to share between threads. It owns no generator.</summary>
/// <remarks>
/// A law of your own needs only its range and its <see cref="Cdf"/>. All else is then found numerically.
/// </remarks>
public abstract class Distribution
{
    private protected const string Inversion = "inversion";

    /// <summary>A method whose work grows with a parameter is offered up to so many steps for a value.</summary>
    private protected const double MostSteps = 1e6;

    private NumericLaw? numeric;

    /// <summary>The least value, or negative infinity.</summary>
    public abstract double Minimum { get; }

    /// <summary>The greatest value, or infinity.</summary>
    public abstract double Maximum { get; }

    /// <summary>The mean; infinite or NaN where there is none.</summary>
    public virtual double Mean => Moment(1);

    /// <summary>The variance; infinite or NaN where there is none.</summary>
    public virtual double Variance => Numeric.Variance;

    /// <summary>Moments of a lower order than this are finite; the others are not.</summary>
    public virtual double TailIndex => double.PositiveInfinity;

    /// <summary>E exp(θX) is finite for every θ from 0 up to, but not including, this. A heavy tail has 0.</summary>
    public virtual double TiltLimit => double.IsFinite(Maximum) ? double.PositiveInfinity : 0;

    /// <summary>Whether all the probability lies on single points.</summary>
    public virtual bool IsDiscrete => false;

    /// <summary>The names that <see cref="Sampler"/> takes. The first is "inversion".</summary>
    public virtual IReadOnlyList<string> Methods => [Inversion];

    internal NumericLaw Numeric =>
        numeric ?? LazyInitializer.EnsureInitialized(ref numeric, () => new NumericLaw(this));

    /// <summary>E X^order.</summary>
    public virtual double Moment(int order) => Numeric.Moment(order);

    /// <summary>P(X ≤ x).</summary>
    public abstract double Cdf(double x);

    /// <summary>P(X &gt; x), accurate far into the upper tail.</summary>
    public virtual double Survival(double x) => 1 - Cdf(x);

    /// <summary>The density at x, or the probability of x for a discrete law.</summary>
    public virtual double Density(double x) => Numeric.Density(x);

    /// <summary>The least x with P(X ≤ x) ≥ p.</summary>
    public virtual double Quantile(double p) => Invert(Require.Probability(p, nameof(p)), 1 - p);

    /// <summary>The quantile of 1 − q, accurate for tiny q.</summary>
    public virtual double SurvivalQuantile(double q) => Invert(1 - Require.Probability(q, nameof(q)), q);

    /// <summary>E max(X − x, 0).</summary>
    public virtual double ExpectedExcess(double x) => Numeric.ExpectedExcess(x);

    /// <summary>ln E exp(θX), for θ of either sign; infinite where the expectation is.</summary>
    public virtual double LogMgf(double theta) => Numeric.LogMgf(theta);

    /// <summary>The law whose density is this one's times exp(θx), rescaled.</summary>
    /// <exception cref="ArgumentException">E exp(θX) is infinite.</exception>
    public virtual Distribution Tilt(double theta) =>
        theta == 0 ? this
        : double.IsFinite(LogMgf(Require.Finite(theta, nameof(theta)))) ? Tilted(theta)
        : throw new ArgumentException($"The law cannot be tilted by {theta}: its tail is too heavy for that.");

    /// <summary>The θ whose <see cref="Tilt"/> has this mean: the usual choice for the chance of passing it.</summary>
    /// <exception cref="ArgumentException">No tilt has that mean.</exception>
    public double TiltForMean(double mean)
    {
        Require.Check(mean > Minimum && mean < Maximum, mean, nameof(mean), "inside the law's range");
        Require.That(double.IsFinite(Mean), "The law has no finite mean to move.");
        double side = Math.Sign(mean - Mean),
            far = 1 / (Quantile(0.99) - Quantile(0.01) + Math.Abs(mean - Mean));
        double Beyond(double size) =>
            double.IsFinite(LogMgf(side * size)) ? side * (Tilt(side * size).Mean - mean) : double.PositiveInfinity;
        while (side != 0 && Beyond(far) < 0)
        {
            far *= 2;
        }

        double theta = side == 0 ? 0 : side * Roots.Least(Beyond, 0, far);
        Require.That(double.IsFinite(LogMgf(theta)), $"No tilt of the law has the mean {mean}: its tail is too heavy.");
        return theta;
    }

    /// <summary>
    /// Turns each uniform into a value of this law, in place and fast. Each value depends on its own uniform alone,
    /// whatever the span's length or the processor's vector width.
    /// </summary>
    public virtual void Transform(Span<double> uniforms) => Numeric.Transform(uniforms);

    /// <summary>Draws one value by inversion, from one uniform.</summary>
    public double Sample(IUniformSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Transform(source.NextUniform());
    }

    /// <summary>
    /// A function that draws one value by one of the <see cref="Methods"/>. It keeps no state between draws.
    /// </summary>
    public virtual Func<IUniformSource, double> Sampler(string method = Inversion) =>
        method == Inversion ? Sample
        : Methods.Contains(method) ? OtherSampler(method)
        : throw new ArgumentException($"This law has no method '{method}'. It has: {string.Join(", ", Methods)}.");

    internal double Transform(double uniform)
    {
        Transform(new Span<double>(ref uniform));
        return uniform;
    }

    /// <summary>The quantile of p = 1 − q. The smaller of the two is the accurate one.</summary>
    internal double Invert(double p, double q) =>
        p <= 0 ? Minimum
        : q <= 0 ? Maximum
        : InnerQuantile(p, q);

    /// <summary>P(a &lt; X ≤ b), from the tail that keeps its digits.</summary>
    internal double Between(double a, double b)
    {
        double below = Cdf(a);
        return Math.Max(0, below < 0.5 ? Cdf(b) - below : Survival(a) - Survival(b));
    }

    /// <summary>
    /// The points of [from, to] at which the CDF jumps or bends, in any order. There may be very many.
    /// </summary>
    internal virtual IEnumerable<double> Breaks(double from, double to) => [];

    /// <summary>Inversion, and those of the other methods that suit the law's parameters.</summary>
    private protected static string[] Offered(params (string Name, bool Suits)[] others) =>
        [Inversion, .. others.Where(method => method.Suits).Select(method => method.Name)];

    /// <summary>As <see cref="Invert"/>, for p and q above 0.</summary>
    private protected virtual double InnerQuantile(double p, double q) => Solve(p, q, Minimum, Maximum);

    /// <summary>
    /// Finds a quantile that is known to lie in [low, high]. On a log scale most tails are nearly straight.
    /// </summary>
    private protected double Solve(double p, double q, double low, double high) =>
        Roots.Least(p <= q ? x => Math.Log(Cdf(x) / p) : x => -Math.Log(Survival(x) / q), low, high);

    /// <summary>As <see cref="Tilt"/>, for a θ that is allowed and not 0.</summary>
    private protected virtual Distribution Tilted(double theta) =>
        Numeric.Points?.Tilt(theta) ?? new TiltedDistribution(this, theta);

    /// <summary>The sampler for one of the <see cref="Methods"/> other than inversion.</summary>
    private protected virtual Func<IUniformSource, double> OtherSampler(string method) =>
        throw new NotSupportedException($"A law that lists the method '{method}' must override {nameof(Sampler)}.");
}
