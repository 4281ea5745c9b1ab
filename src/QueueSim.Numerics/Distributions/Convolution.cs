using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// The sum of two independent laws: the inner one's CDF averaged over the outer one. That is slow, so the log odds are
/// interpolated, on a scale of x that makes them nearly straight in the tails.
/// </summary>
internal sealed class Convolution : Distribution
{
    private const double Negligible = 1e-25,
        Noise = 1e-22,
        GreatestLogOdds = 64;
    private const int FewPoints = 16,
        MostBends = 2500;

    private readonly Distribution outer,
        inner;
    private readonly double[] bends,
        cuts,
        outerCuts,
        innerMarks;
    private readonly Interpolant?[] pieces;
    private readonly double centre,
        spread;
    private readonly bool rough;
    private readonly int smoothness;

    public Convolution(Distribution outer, Distribution inner)
    {
        (this.outer, this.inner, Minimum, Maximum) = (
            outer,
            inner,
            outer.Minimum + inner.Minimum,
            outer.Maximum + inner.Maximum
        );
        double[] outerBends = Bends(outer),
            innerBends = Bends(inner);
        int stride = 1 + outerBends.Length * innerBends.Length / MostBends;
        bends = Sorted.Distinct([
            .. outerBends.SelectMany(a => innerBends.Select(b => a + b)).Where((_, i) => i % stride == 0),
        ]);

        // Bends multiply with each term, but each term with no atoms also blunts them, until they are not worth
        // following.
        smoothness = Smoothness(outer, outerBends) + Smoothness(inner, innerBends);
        bends = smoothness >= 4 && bends.Length > FewPoints ? [] : bends;
        (centre, spread) = (Bound(0.5, 0.5), Bound(0.999, 0.001) - Bound(0.001, 0.999));
        rough =
            Math.Max(bends.Length, Math.Max(outerBends.Length, innerBends.Length)) > NumericLaw.ManyBreaks
            || inner is Convolution { rough: true };

        double first = Math.Max(Bound(Negligible, 1), Inside(Minimum, 1)),
            last = Math.Min(Bound(1, Negligible), Inside(Maximum, -1));
        double[] middle =
        [
            Bound(1e-6, 1),
            Bound(0.03, 0.97),
            centre,
            Bound(0.97, 0.03),
            Bound(1, 1e-6),
            .. rough ? [] : bends,
        ];
        cuts = Sorted.Distinct([first, last, .. middle.Where(x => x > first && x < last)]);
        pieces = new Interpolant[cuts.Length];
        innerMarks = Sorted.Distinct([
            inner.Quantile(1e-9),
            inner.Quantile(0.02),
            inner.Quantile(0.5),
            inner.SurvivalQuantile(0.02),
            inner.SurvivalQuantile(1e-9),
            .. Few(innerBends),
        ]);
        outerCuts =
        [
            -GreatestLogOdds,
            -30,
            -14,
            -6,
            -2,
            2,
            6,
            14,
            30,
            GreatestLogOdds,
            .. Few(outerBends).SelectMany(a => new[] { LogOdds(a), LogOdds(Math.BitDecrement(a)) }),
        ];
    }

    public override double Minimum { get; }

    public override double Maximum { get; }

    public override double TailIndex => Math.Min(outer.TailIndex, inner.TailIndex);

    public override double Cdf(double x) =>
        x < Minimum ? 0
        : x >= Maximum ? 1
        : Tail(x, upper: false);

    public override double Survival(double x) =>
        x < Minimum ? 1
        : x >= Maximum ? 0
        : Tail(x, upper: true);

    internal override IEnumerable<double> Breaks(double from, double to) => Sorted.Within(bends, from, to);

    // The bracket grows from the middle, so that pieces further out than the quantile are not built for it.
    private protected override double InnerQuantile(double p, double q)
    {
        bool Reached(double x) => p <= q ? Cdf(x) >= p : Survival(x) <= q;
        int high = Sorted.CountBelow(cuts, centre),
            low = high - 1;
        for (int step = 1; low >= 0 && Reached(cuts[low]); step *= 2)
        {
            (low, high) = (low - step, low);
        }

        for (int step = 1; high < cuts.Length && !Reached(cuts[high]); step *= 2)
        {
            (low, high) = (high, high + step);
        }

        return Solve(p, q, low < 0 ? Minimum : cuts[low], high < cuts.Length ? cuts[high] : Maximum);
    }

    private static double[] Bends(Distribution law) =>
        Sorted.Distinct([
            law.Minimum,
            law.Maximum,
            .. law.Breaks(law.Quantile(1e-14), law.SurvivalQuantile(1e-14)).Take(MostBends),
        ]);

    private static int Smoothness(Distribution law, double[] bends) =>
        law is Convolution sum ? sum.smoothness
        : bends.Any(x => law.Between(Math.BitDecrement(x), x) > 1e-12) ? 0
        : 1;

    private static double[] Few(double[] points) =>
        points.Length <= NumericLaw.ManyBreaks ? points : [points[0], points[^1]];

    // A few roundings from a point, so that a jump there falls on the right side.
    private static double Inside(double x, int direction) =>
        double.IsInfinity(x) ? x : x + direction * (1e-15 * Math.Abs(x) + 1e-300);

    private double Bound(double p, double q) => outer.Invert(p, q) + inner.Invert(p, q);

    private double LogOdds(double a) =>
        Math.Clamp(Math.Log(outer.Cdf(a) / outer.Survival(a)), -GreatestLogOdds, GreatestLogOdds);

    private double Tail(double x, bool upper)
    {
        if (outer is DiscreteDistribution { Values.Count: <= FewPoints } || cuts.Length < 2)
        {
            return Average(x, upper);
        }

        // Past the last cut the probability is negligible, but a power tail's moments may not be.
        double edge = Math.Clamp(x, cuts[0], cuts[^1]);
        if (x != edge && double.IsInfinity(x < edge ? Minimum : Maximum))
        {
            return x < edge == upper ? 1 : Tail(edge, upper) * Math.Pow((edge - centre) / (x - centre), TailIndex);
        }

        int i = Math.Clamp(Sorted.CountUpTo(cuts, x) - 1, 0, cuts.Length - 2);
        double logOdds = (pieces[i] ??= Fit(cuts[i], cuts[i + 1])).At(Stretch(edge));
        return Special.Logistic(upper ? -logOdds : logOdds);
    }

    private Interpolant Fit(double from, double to)
    {
        return new Interpolant(LogOddsAt, Stretch(from), Stretch(to), Allowed, splitsLeft: 24);

        double LogOddsAt(double z)
        {
            double x = Math.Min(Math.Max(Unstretch(z), Inside(from, 1)), Inside(to, -1));
            double tail = Math.Clamp(Average(x, upper: x >= centre), Negligible * Negligible, 1 - 1e-16),
                logOdds = Math.Log(tail / (1 - tail));
            return x >= centre ? -logOdds : logOdds;
        }

        double Allowed(double start, double end, double least, double greatest, double slope)
        {
            double a = Unstretch(start),
                b = Unstretch(end),
                largestTail = Special.Logistic(-Math.Max(0, Math.Max(least, -greatest)));
            double accuracy = rough
                ? 10 * NumericLaw.RoughAccuracy / Math.Sqrt(largestTail)
                : NumericLaw.FineAccuracy / 10;
            double rounding = 2e-15 * (greatest - least) * Math.Max(Math.Abs(a), Math.Abs(b)) / (b - a);
            return accuracy + Noise / largestTail + rounding;
        }
    }

    private double Average(double x, bool upper)
    {
        double InnerTail(double a) => upper ? inner.Survival(x - a) : inner.Cdf(x - a);
        if (outer is DiscreteDistribution list)
        {
            return Math.Min(1, list.Expect(InnerTail));
        }

        // Over the outer law's log odds, which need no density and give each tail its due.
        var quantiles = outer.Numeric.Table;
        double Term(double logOdds)
        {
            double tail = Special.Logistic(-Math.Abs(logOdds));
            return tail * (1 - tail) * InnerTail(quantiles.AtTail(tail, upper: logOdds > 0));
        }

        return Quadrature.Integrate(
            Term,
            Sorted.Distinct([.. outerCuts, .. innerMarks.Select(b => LogOdds(x - b))]),
            rough ? NumericLaw.RoughAccuracy : 3 * NumericLaw.FineAccuracy,
            negligible: Noise
        );
    }

    private double Stretch(double x) =>
        (double.IsFinite(Minimum), double.IsFinite(Maximum)) switch
        {
            (true, true) => Math.Log(x - Minimum) - Math.Log(Maximum - x),
            (true, false) => Math.Log(x - Minimum),
            (false, true) => -Math.Log(Maximum - x),
            _ => Math.Asinh((x - centre) / spread),
        };

    private double Unstretch(double z) =>
        (double.IsFinite(Minimum), double.IsFinite(Maximum)) switch
        {
            (true, true) => z < 0
                ? Minimum + (Maximum - Minimum) * Special.Logistic(z)
                : Maximum - (Maximum - Minimum) * Special.Logistic(-z),
            (true, false) => Minimum + Math.Exp(z),
            (false, true) => Maximum - Math.Exp(-z),
            _ => centre + spread * Math.Sinh(z),
        };
}
