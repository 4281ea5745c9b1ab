using QueueSim.Estimation.Replications;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// A sum and a count for each independent group. Their totals' ratio is the estimate, and its error comes from the
/// delta method.
/// </summary>
internal sealed record Ratio(double[] Sums, double[] Counts)
{
    // Sound controls move an estimate by about the error that it had, and hardly ever by this many times that.
    private const double MostShift = 6;

    // Each fold picks its own controls among near equals. The jackknife magnifies that harmless choice up to about this
    // share of the variance.
    private const double SelectionNoise = 1;

    /// <summary>What the controls take off each group's sum.</summary>
    public double[] Corrections { get; init; } = new double[Sums.Length];

    /// <summary>Allows for the noise in the controls' coefficients, which all the groups of a fold share.</summary>
    public double Inflation { get; init; } = 1;

    public double Count { get; } = Counts.Sum();

    public double Value => (Sums.Sum() - Corrections.Sum()) / Count;

    /// <summary>The groups that have seen an event.</summary>
    public int Hits => Sums.Count(sum => sum != 0);

    /// <summary>For a share: the groups that have seen one who is not in it.</summary>
    public int Misses => Sums.Where((sum, group) => sum < Counts[group] * (1 - 1e-12)).Count();

    public static Ratio At(List<double[]> groups, int column)
    {
        double[] sums = new double[groups.Count],
            counts = new double[sums.Length];
        for (int group = 0; group < sums.Length; group++)
        {
            (sums[group], counts[group]) = (groups[group][column], groups[group][column + 1]);
        }

        return new(sums, counts);
    }

    /// <summary>
    /// Each fold is corrected with coefficients that were fitted on the others, so that none is fitted to the noise
    /// that it corrects.
    /// </summary>
    /// <param name="collector">The groups' sums.</param>
    /// <param name="table">The controls.</param>
    /// <param name="response">The response's place in the table; null to use its later controls alone.</param>
    public Ratio Corrected(Collector collector, ControlRegression table, int? response)
    {
        double[] corrections = new double[Sums.Length];
        double[] shifts = new double[
            Math.Min(Collector.Folds, (Sums.Length + Collector.GroupsInARow - 1) / Collector.GroupsInARow)
        ];
        double noise = 0,
            value = Value;
        for (int fold = 0; fold < shifts.Length; fold++)
        {
            double[] own = new double[Sums.Length];
            double Apply((ControlFit Fit, long Rows) fitted)
            {
                for (int group = 0; group < own.Length; group++)
                {
                    own[group] += fitted.Fit.Correction(collector.Sums[group]);
                }

                return (double)fitted.Fit.Columns.Length / Math.Max(fitted.Rows, 1);
            }

            double first = response is { } place ? Apply(table.FitWithout(fold, place, value)) : 0,
                later = table.Later.Length > 0 ? Apply(FitOnGroups(collector, table.Later, fold, own)) : 0;
            noise = Math.Max(noise, first + later);
            for (int group = 0; group < Sums.Length; group++)
            {
                shifts[fold] += own[group] / Count;
                corrections[group] += Collector.FoldOf(group) == fold ? own[group] : 0;
            }
        }

        // Coefficients that hang on a few events are far noisier than their number says. Leaving out a fold at a time
        // shows it.
        var corrected = this with { Corrections = corrections };
        double measured = JackknifeVariance(shifts) / Math.Pow(corrected.StandardError(), 2) - SelectionNoise;
        corrected = corrected with
        {
            Inflation = Math.Sqrt(1 + (measured > noise && double.IsFinite(measured) ? measured : noise)),
        };

        double plain = StandardError();
        return corrected.StandardError() < plain && Math.Abs(corrected.Value - value) < MostShift * plain
            ? corrected
            : this;
    }

    public Ratio Uncorrected() => new(Sums, Counts);

    public double[] Contributions()
    {
        double value = Value;
        double[] contributions = new double[Sums.Length];
        for (int group = 0; group < Sums.Length; group++)
        {
            contributions[group] = Inflation * (Sums[group] - Corrections[group] - value * Counts[group]) / Count;
        }

        return contributions;
    }

    public double StandardError() => SamplingError.Of(Contributions()).StandardError;

    /// <summary>Fits what some corrections leave, with a row for each group outside a fold.</summary>
    private (ControlFit Fit, long Rows) FitOnGroups(Collector collector, int[] controls, int fold, double[] corrections)
    {
        int count = controls.Length;
        var rows = new CoMoments(count + 2);
        foreach (var (group, sums) in collector.Sums.Index().Where(each => Collector.FoldOf(each.Index) != fold))
        {
            rows.Add([.. controls.Select(column => sums[column]), Sums[group] - corrections[group], Counts[group]]);
        }

        var fit = ControlFit.Of(rows, count, count + 1, Value, [.. Enumerable.Range(0, count)]);
        return (fit with { Columns = Array.ConvertAll(fit.Columns, taken => controls[taken]) }, rows.Count);
    }

    private static double JackknifeVariance(double[] withoutEach)
    {
        double mean = withoutEach.Average();
        return withoutEach.Sum(value => (value - mean) * (value - mean))
            * (withoutEach.Length - 1)
            / withoutEach.Length;
    }
}
