using OxyPlot;

namespace QueueSim.Reporting.Charts;

/// <summary>How a mark looks. Dashes and shapes tell series apart where colour alone would not.</summary>
internal sealed record Ink(OxyColor Colour, double[]? Dashes, MarkerType Marker, double Thickness = 1.8)
{
    // Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white, and the black,
    // kept for formulas.
    private static readonly OxyColor[] Colours =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9" }.Select(OxyColor.Parse),
    ];
    private static readonly double[]?[] Patterns = [null, [4, 2], [1, 1.5], [6, 1.5, 1, 1.5]];
    private static readonly MarkerType[] Shapes =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
    ];

    /// <summary>For a formula or a fitted law.</summary>
    public static Ink Formula { get; } = new(OxyColors.Black, [2, 2.5], MarkerType.Cross, 1.3);

    /// <summary>For a reference, such as zero or a target.</summary>
    public static Ink Guide { get; } = new(OxyColor.Parse("#666666"), null, MarkerType.Circle, 1);

    /// <summary>The look of a series, by its index. The first 24 all differ.</summary>
    public static Ink Of(int series) =>
        new(
            Colours[series % Colours.Length],
            Patterns[series / Colours.Length % Patterns.Length],
            Shapes[series % Shapes.Length]
        );
}
