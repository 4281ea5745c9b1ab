using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The exponential tilt of a law for which it has no closed form.</summary>
internal sealed class TiltedDistribution : Distribution
{
    private readonly Distribution of;
    private readonly double theta,
        logMgf;
    private readonly double[] cuts,
        below,
        above;

    public TiltedDistribution(Distribution of, double theta)
    {
        (this.of, this.theta, logMgf) = (of, theta, of.LogMgf(theta));
        double[] marks = of.Numeric.TiltedLandmarks(theta);
        List<double> refined = [Math.BitDecrement(marks[0]), marks[0]];
        for (int i = 1; i < marks.Length; i++)
        {
            // Short pieces leave each call of the CDF one quadrature rule to do.
            for (int part = 1, parts = marks.Length < 200 ? 8 : 1; part <= parts; part++)
            {
                refined.Add(part == parts ? marks[i] : marks[i - 1] + (marks[i] - marks[i - 1]) * part / parts);
            }
        }

        cuts = Sorted.Distinct(refined);
        (below, above) = (new double[cuts.Length], new double[cuts.Length]);
        for (int i = 1; i < cuts.Length; i++)
        {
            above[i - 1] = Mass(cuts[i - 1], cuts[i]);
            below[i] = below[i - 1] + above[i - 1];
        }

        for (int i = cuts.Length - 2; i >= 0; i--)
        {
            above[i] += above[i + 1];
        }

        if (!(Math.Abs(above[0] - 1) < 1e-5))
        {
            throw new ArgumentException(
                $"The law cannot be tilted by {theta}: that moves it too far into its tail to compute."
            );
        }
    }

    public override double Minimum => of.Minimum;

    public override double Maximum => of.Maximum;

    public override bool IsDiscrete => of.IsDiscrete;

    public override double TiltLimit => of.TiltLimit - theta;

    public override double Cdf(double x)
    {
        int piece = Sorted.CountUpTo(cuts, x) - 1;
        return piece < 0 ? 0
            : piece == cuts.Length - 1 ? 1
            : Math.Min(1, (below[piece] + Mass(cuts[piece], x)) / below[^1]);
    }

    public override double Survival(double x)
    {
        int next = Sorted.CountUpTo(cuts, x);
        return next == 0 ? 1
            : next == cuts.Length ? 0
            : Math.Min(1, (above[next] + Mass(x, cuts[next])) / above[0]);
    }

    public override double Density(double x) => Weighted(x, of.Density(x));

    public override double LogMgf(double theta) => of.LogMgf(this.theta + theta) - logMgf;

    internal override IEnumerable<double> Breaks(double from, double to) => of.Breaks(from, to);

    private protected override Distribution Tilted(double theta) => of.Tilt(this.theta + theta);

    private protected override double InnerQuantile(double p, double q)
    {
        int next =
            p <= q ? Sorted.CountBelow(below, p * below[^1]) : Array.FindIndex(above, mass => mass <= q * above[0]);
        next = Math.Clamp(next, 1, cuts.Length - 1);
        return Math.Max(Minimum, Solve(p, q, cuts[next - 1], cuts[next]));
    }

    private double Weighted(double x, double probability) => Math.Exp(theta * x - logMgf + Math.Log(probability));

    // The tilted probability of (a, b], by parts from the end of least weight, so that every term is positive.
    private double Mass(double a, double b)
    {
        bool lower = of.Cdf(a) < 0.5;
        double Level(double x) => lower ? of.Cdf(x) : -of.Survival(x);
        double heavyEnd = Level(theta > 0 ? b : a);
        double Inner(double x) => Weighted(x, Math.Abs(Level(x) - heavyEnd));

        // Rounding blurs a narrow piece, so the tolerance is relative to the whole tail.
        double negligible = 1e-11 * Math.Min(1, Weighted(theta > 0 ? a : b, Math.Abs(heavyEnd))) / Math.Abs(theta);
        return Inner(theta > 0 ? a : b)
            + Math.Abs(theta) * Quadrature.Integrate(Inner, [a, b], 1e-8, negligible, mostSplits: 24);
    }
}
