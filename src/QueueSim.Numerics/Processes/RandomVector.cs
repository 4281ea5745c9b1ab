using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>The joint law of several dependent values. Immutable.</summary>
public sealed class RandomVector
{
    private readonly Func<IUniformSource, double[]> draw;

    private RandomVector(Func<IUniformSource, double[]> draw) => this.draw = draw;

    /// <summary>The multivariate normal law. The covariance matrix may be singular.</summary>
    public static RandomVector Normal(IReadOnlyList<double> means, IReadOnlyList<IReadOnlyList<double>> covariances)
    {
        ArgumentNullException.ThrowIfNull(means);
        double[][] matrix = Symmetric(covariances, means.Count, nameof(covariances));
        return Normal(
            [.. means.Select(mean => Require.Finite(mean, "each of the means"))],
            matrix,
            "No random vector has these covariances: the matrix is not positive semidefinite."
        );
    }

    /// <summary>
    /// The multivariate lognormal law, from the means and covariances of the logarithms. For those of the values
    /// themselves, use <see cref="Norta"/>.
    /// </summary>
    public static RandomVector Lognormal(
        IReadOnlyList<double> logMeans,
        IReadOnlyList<IReadOnlyList<double>> logCovariances
    )
    {
        var logarithms = Normal(logMeans, logCovariances);
        return new(source => Array.ConvertAll(logarithms.Sample(source), Math.Exp));
    }

    /// <summary>
    /// Two gamma values that share a gamma term (trivariate reduction). For other correlations, use
    /// <see cref="Norta"/>.
    /// </summary>
    public static RandomVector CorrelatedGammas(GammaDistribution first, GammaDistribution second, double correlation)
    {
        ArgumentNullException.ThrowIfNull(first);
        ArgumentNullException.ThrowIfNull(second);
        double root = Math.Sqrt(first.Shape * second.Shape),
            most = Math.Min(first.Shape, second.Shape) / root;
        double shared =
            root
            * Require.Check(
                correlation >= 0 && correlation <= most,
                correlation,
                nameof(correlation),
                $"from 0 to {most} for these shapes"
            );
        static Distribution Term(double shape) =>
            shape > 1e-12 ? new GammaDistribution(shape, 1) : new DeterministicDistribution(0);
        var (common, firstOwn, secondOwn) = (Term(shared), Term(first.Shape - shared), Term(second.Shape - shared));
        return new(source =>
        {
            double both = common.Sample(source);
            return [first.Scale * (both + firstOwn.Sample(source)), second.Scale * (both + secondOwn.Sample(source))];
        });
    }

    /// <summary>
    /// "Normal to anything": any laws with these Pearson correlations, drawn by inversion from correlated normal
    /// scores.
    /// </summary>
    /// <exception cref="ArgumentException">A pair cannot reach its correlation (the message gives the range that it
    /// can), or they cannot all at once.</exception>
    public static RandomVector Norta(
        IReadOnlyList<Distribution> marginals,
        IReadOnlyList<IReadOnlyList<double>> correlations
    )
    {
        ArgumentNullException.ThrowIfNull(marginals);
        Distribution[] laws = [.. marginals];
        double[][] matrix = Symmetric(correlations, laws.Length, nameof(correlations));
        for (int i = 0; i < laws.Length; i++)
        {
            Require.Check(matrix[i][i] == 1, matrix[i][i], "each correlation on the diagonal", "1");
            for (int j = 0; j < i; j++)
            {
                matrix[i][j] = matrix[j][i] = NormalCopula.ScoreCorrelation(
                    laws[i],
                    laws[j],
                    matrix[i][j],
                    $"correlations[{i}][{j}]"
                );
            }
        }

        var scores = Normal(
            new double[laws.Length],
            matrix,
            "Each of these correlations can be reached, but not all at once from normal scores; weaken some of them."
        );
        return new(source =>
        {
            double[] uniforms = scores.Sample(source);
            NormalScore.Cdf(uniforms);
            return [.. uniforms.Select((u, i) => laws[i].Transform(u))];
        });
    }

    /// <summary>Any joint law, drawn a value at a time.</summary>
    /// <param name="count">The number of values.</param>
    /// <param name="next">The law of the next value, given those before it.</param>
    public static RandomVector Sequential(int count, Func<IReadOnlyList<double>, Distribution> next)
    {
        ArgumentNullException.ThrowIfNull(next);
        Require.AtLeast(count, 1, nameof(count));
        return new(source =>
        {
            double[] values = new double[count];
            for (int i = 0; i < count; i++)
            {
                values[i] = next(new ArraySegment<double>(values, 0, i)).Sample(source);
            }

            return values;
        });
    }

    /// <summary>The outcomes, 0 or 1, of independent trials with these chances, given how many succeed.</summary>
    public static RandomVector TrialsGiven(IReadOnlyList<double> chances, int successes)
    {
        var trials = new UnequalTrials(chances);
        Require.Check(
            trials.Successes.ElementAtOrDefault(successes) > 0,
            successes,
            nameof(successes),
            "a number that these trials can give"
        );
        return new(source => trials.Given(successes, source));
    }

    /// <summary>Draws one vector.</summary>
    public double[] Sample(IUniformSource source) => draw(source);

    private static RandomVector Normal(double[] means, double[][] covariances, string impossible)
    {
        double[][] factor = Cholesky(covariances) ?? throw new ArgumentException(impossible);
        return new(source =>
        {
            double[] values = [.. means];
            for (int j = 0; j < values.Length; j++)
            {
                double score = NormalDistribution.Standard.Sample(source);
                for (int i = j; i < values.Length; i++)
                {
                    values[i] += factor[i][j] * score;
                }
            }

            return values;
        });
    }

    private static double[][] Symmetric(IReadOnlyList<IReadOnlyList<double>> rows, int size, string name)
    {
        double[][] matrix = Require.Square(rows, name);
        Require.That(matrix.Length == size, $"The matrix of {name} must have {size} rows, one for each value.");
        Require.That(
            matrix
                .Select(
                    (row, i) =>
                        row.Select((x, j) => Math.Abs(x - matrix[j][i]) <= 1e-9 * Math.Sqrt(row[i] * matrix[j][j]))
                            .All(same => same)
                )
                .All(same => same),
            $"The matrix of {name} must be finite and symmetric, with nothing negative on its diagonal."
        );
        return matrix;
    }

    // MathNet's refuses a singular matrix, in which a value is fixed by the others.
    private static double[][]? Cholesky(double[][] matrix)
    {
        double[][] factor = Array.ConvertAll(matrix, row => new double[row.Length]);
        for (int j = 0; j < matrix.Length; j++)
        {
            for (int i = j; i < matrix.Length; i++)
            {
                double rest = matrix[i][j],
                    size = Math.Sqrt(matrix[i][i] * matrix[j][j]);
                for (int k = 0; k < j; k++)
                {
                    rest -= factor[i][k] * factor[j][k];
                }

                if (i == j ? rest < -1e-9 * size : factor[j][j] == 0 && Math.Abs(rest) > 1e-6 * size)
                {
                    return null;
                }

                factor[i][j] =
                    i == j ? (rest > 1e-13 * size ? Math.Sqrt(rest) : 0)
                    : factor[j][j] > 0 ? rest / factor[j][j]
                    : 0;
            }
        }

        return factor;
    }
}
