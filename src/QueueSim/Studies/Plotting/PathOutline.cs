namespace QueueSim.Studies.Plotting;

/// <summary>
/// Corners of a step curve, to be joined by straight lines: as few as look the same as all of them. Each lies on the
/// curve, and a line leaves the curve only within a stretch of time that is too short to see.
/// </summary>
internal sealed record PathOutline(IReadOnlyList<(double Time, double Value)> Corners)
{
    /// <summary>More than a chart has pixels across.</summary>
    public const int Stretches = 1000;

    /// <summary>The servers that can work along the same path, where that varies.</summary>
    public PathOutline? Servers { get; init; }

    /// <summary>Keeps the first, the lowest, the highest and the last corner in each stretch of time.</summary>
    public static PathOutline Of(StepCurve curve)
    {
        var steps = curve.Steps;
        IEnumerable<(double Time, double Value)> corners = steps.SelectMany(
            (step, i) => new[] { step, (i + 1 < steps.Count ? steps[i + 1].Time : curve.End, step.Value) }
        );
        return new([
            .. corners
                .Index()
                .GroupBy(corner => Math.Floor(corner.Item.Time / curve.End * Stretches))
                .SelectMany(stretch =>
                    new[]
                    {
                        stretch.First(),
                        stretch.MinBy(corner => corner.Item.Value),
                        stretch.MaxBy(corner => corner.Item.Value),
                        stretch.Last(),
                    }
                        .Distinct()
                        .Order()
                )
                .Select(corner => corner.Item),
        ]);
    }
}
