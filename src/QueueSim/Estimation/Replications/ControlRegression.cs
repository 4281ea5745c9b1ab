using QueueSim.Numerics.Statistics;

namespace QueueSim.Estimation.Replications;

/// <summary>The co-moments of some controls and of the responses that they correct, fold by fold.</summary>
/// <param name="controls">Their columns in a collector's row.</param>
/// <param name="covariates">Those of them that only serve the fit, and correct nothing.</param>
/// <param name="isByRows">Whether a replication gives a row at each pause, and not one in all.</param>
/// <param name="window">
/// The responses' window, if any. A table grows with the square of its columns, so windows never share one.
/// </param>
internal sealed class ControlRegression(int[] controls, int[] covariates, bool isByRows, int? window)
{
    private const int RowsToJudge = 10;

    private readonly CoMoments?[] folds = new CoMoments?[Collector.Folds];

    // For each fold, all the others together. Every response asks for the same ones.
    private readonly CoMoments?[] complements = new CoMoments?[Collector.Folds];

    /// <summary>
    /// Where each of the table's columns lies in a collector's row: the controls, then each response's pair.
    /// </summary>
    public List<int> Columns { get; } = [.. controls];

    public bool IsByRows => isByRows;

    /// <summary>The controls that show only in a path's last row. They are fitted again, to what is left.</summary>
    public int[] Later { get; init; } = [];

    /// <summary>Whether the rows so far show about what the controls can do.</summary>
    public bool IsWellFitted => folds.Sum(rows => rows?.Count ?? 0) >= RowsToJudge * controls.Length;

    public bool Is(int[] columns, bool byRows, int? ofWindow) =>
        window == ofWindow && isByRows == byRows && controls.AsSpan().SequenceEqual(columns);

    /// <summary>Gives the place in the table of a response's sum; its count follows.</summary>
    public int AddResponse(int column)
    {
        if (!Columns.Contains(column))
        {
            Columns.AddRange([column, column + 1]);
        }

        return Columns.IndexOf(column);
    }

    public void Merge(int fold, CoMoments rows)
    {
        (folds[fold] ??= new(Columns.Count)).Merge(rows);
        Array.Clear(complements);
    }

    /// <summary>The standard deviation of a response over the first fold's rows.</summary>
    public double Spread(int response, double ratio) =>
        folds[0] is { Count: > 1 } rows
            ? Math.Sqrt(Math.Max(ControlFit.Variation(rows, response, response + 1, ratio), 0) / rows.Count)
            : 0;

    public void ForgetComplements() => Array.Clear(complements);

    /// <summary>
    /// The coefficients for a fold, by the columns of a collector's row, from the rows of the other folds; and how many
    /// those were.
    /// </summary>
    public (ControlFit Fit, long Rows) FitWithout(int fold, int response, double ratio)
    {
        var others = complements[fold] ??= AllBut(fold);
        var fit = ControlFit.Of(others, response, response + 1, ratio, [.. Enumerable.Range(0, controls.Length)]);
        for (int taken = 0; taken < fit.Columns.Length; taken++)
        {
            fit.Columns[taken] = controls[fit.Columns[taken]];
            fit.Coefficients[taken] = covariates.Contains(fit.Columns[taken]) ? 0 : fit.Coefficients[taken];
        }

        return (fit, others.Count);
    }

    private CoMoments AllBut(int fold)
    {
        var others = new CoMoments(Columns.Count);
        for (int other = 0; other < folds.Length; other++)
        {
            if (other != fold && folds[other] is { } rows)
            {
                others.Merge(rows);
            }
        }

        return others;
    }
}
