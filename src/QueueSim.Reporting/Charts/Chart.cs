using QueueSim.Reporting.Charts.Drawing;

namespace QueueSim.Reporting.Charts;

/// <summary>
/// A picture of one or more panels, stacked under a title and one legend. Its height follows from its content.
/// </summary>
internal sealed record Chart(string Title, params IReadOnlyList<Panel> Panels)
{
    public const int PageWidth = 760;
    public const int PhoneWidth = 360;

    /// <summary>How to read it, in a sentence or two under the title.</summary>
    public string? Note { get; init; }

    public string ToSvg(int width = PageWidth) => ChartLayout.Draw(this, width);
}

/// <summary>
/// Marks on two axes, drawn in order. Neighbours with the very same X object share its range and its title.
/// </summary>
internal sealed record Panel(Axis X, Axis Y, params IReadOnlyList<Mark> Marks)
{
    /// <summary>In pixels. With <see cref="Axis.Rows"/> the labels decide it.</summary>
    public int Height { get; init; } = 240;
}

/// <summary>A chart and its file's name, which is safe on any system.</summary>
internal sealed record ChartFile(string Name, Chart Chart)
{
    private const int LongestStem = 60;

    /// <summary>Users' text as part of a file's name: ASCII letters, digits and single hyphens.</summary>
    public static string Stem(string text)
    {
        string plain = string.Concat(text.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));
        string stem = string.Join('-', plain.Split('-', StringSplitOptions.RemoveEmptyEntries));
        return stem[..Math.Min(stem.Length, LongestStem)];
    }
}
