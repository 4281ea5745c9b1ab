using System.Numerics;
using System.Runtime.CompilerServices;

namespace QueueSim.Numerics.Statistics;

/// <summary>
/// Least-squares coefficients for control variates, by forward selection. A control is taken only if it pays for its
/// own fitting, so constant, collinear and useless ones drop out, and few rows admit few controls.
/// </summary>
/// <param name="Columns">The controls that were taken.</param>
/// <param name="Coefficients">How much of each to subtract from the response.</param>
internal sealed record ControlFit(int[] Columns, double[] Coefficients)
{
    private const int RowsPerControl = 10;

    // A control must cut the residual variance by this many times the 1 / rows that noise alone would.
    private const double Hurdle = 5;
    private const double Collinear = 1e-9;

    // A control's mean is known to be zero. If the rows put it this many standard errors away, its balance lies in
    // outcomes that they have not met, and what is left of it may merely copy the response.
    private const double MostImbalance = 4;

    /// <summary>
    /// Fits the response, which is column <paramref name="sum"/> less <paramref name="ratio"/> times column
    /// <paramref name="count"/>.
    /// </summary>
    public static ControlFit Of(CoMoments rows, int sum, int count, double ratio, IReadOnlyList<int> candidates)
    {
        int size = candidates.Count;
        double[] variance = new double[size],
            covariance = new double[size],
            balance = new double[size];
        for (int j = 0; j < size; j++)
        {
            variance[j] = rows[candidates[j], candidates[j]];
            balance[j] = rows.Mean(candidates[j]) * rows.Count;
            covariance[j] = rows[candidates[j], sum] - ratio * rows[candidates[j], count];
        }

        double total = Variation(rows, sum, count, ratio),
            residual = total;

        // A pivoted Cholesky factorisation: each step takes the chosen control out of the response and of the other
        // controls.
        List<int> taken = [];
        List<double[]> factors = [];
        List<double> loadings = [];
        while (taken.Count < rows.Count / RowsPerControl && residual > 1e-13 * total)
        {
            int best = -1;
            double bestGain = Hurdle * residual / (rows.Count - taken.Count);
            for (int j = 0; j < size; j++)
            {
                double mean = rows.Mean(candidates[j]),
                    floor = Collinear * (rows[candidates[j], candidates[j]] + rows.Count * mean * mean);
                if (
                    variance[j] > Math.Max(floor, balance[j] * balance[j] / (MostImbalance * MostImbalance))
                    && covariance[j] * covariance[j] / variance[j] > bestGain
                )
                {
                    (best, bestGain) = (j, covariance[j] * covariance[j] / variance[j]);
                }
            }

            if (best < 0)
            {
                break;
            }

            double pivot = Math.Sqrt(variance[best]),
                loading = covariance[best] / pivot,
                imbalance = balance[best] / pivot;
            double[] factor = new double[size + Vector<double>.Count];
            for (int j = 0; j < size; j++)
            {
                factor[j] = rows[candidates[j], candidates[best]];
            }

            foreach (double[] earlier in factors)
            {
                Subtract(factor, earlier, earlier[best], size);
            }

            for (int j = 0; j < size; j++)
            {
                factor[j] /= pivot;
                variance[j] -= factor[j] * factor[j];
                covariance[j] -= factor[j] * loading;
                balance[j] -= factor[j] * imbalance;
            }

            variance[best] = 0;
            residual -= bestGain;
            taken.Add(best);
            factors.Add(factor);
            loadings.Add(loading);
        }

        int[] columns = new int[taken.Count];
        double[] coefficients = new double[taken.Count];
        for (int k = taken.Count - 1; k >= 0; k--)
        {
            double rest = loadings[k];
            for (int later = k + 1; later < taken.Count; later++)
            {
                rest -= factors[k][taken[later]] * coefficients[later];
            }

            columns[k] = candidates[taken[k]];
            coefficients[k] = rest / factors[k][taken[k]];
        }

        return new(columns, coefficients);
    }

    /// <summary>The response's sum of squared deviations.</summary>
    public static double Variation(CoMoments rows, int sum, int count, double ratio) =>
        rows[sum, sum] - 2 * ratio * rows[sum, count] + ratio * ratio * rows[count, count];

    /// <summary>What to subtract from the response of a row, or of a sum of rows, that the fit has not seen.</summary>
    public double Correction(ReadOnlySpan<double> row)
    {
        double correction = 0;
        for (int k = 0; k < Columns.Length; k++)
        {
            correction += Coefficients[k] * row[Columns[k]];
        }

        return correction;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(double[] from, double[] terms, double multiple, int count)
    {
        for (int j = 0; j < count; j += Vector<double>.Count)
        {
            (new Vector<double>(from, j) - new Vector<double>(terms, j) * multiple).CopyTo(from, j);
        }
    }
}
