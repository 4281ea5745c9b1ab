using System.Text;
using QueueSim.Reporting;

namespace QueueSim.Workbench.Running;

/// <summary>An answer as the page shows it. Its parts take time, so it is made away from the tab's thread.</summary>
/// <param name="Passages">Its words and tables.</param>
/// <param name="Pictures">Its charts.</param>
/// <param name="Files">What can be downloaded.</param>
public sealed record Answer(
    IReadOnlyList<Passage> Passages,
    IReadOnlyList<Picture> Pictures,
    IReadOnlyList<OutputFile> Files
)
{
    public static Answer Of(Summary summary) => new(summary.Passages, Picture.Of(summary.Figures), summary.Files);
}

/// <summary>A chart as an image, in which nothing can act on the page.</summary>
public sealed record Picture(string Title, string Address)
{
    private const int Width = 620;

    public static Picture[] Of(IEnumerable<Figure> figures) =>
        [
            .. figures.Select(figure => new Picture(
                figure.Title,
                "data:image/svg+xml;base64," + Convert.ToBase64String(Encoding.UTF8.GetBytes(figure.ToSvg(Width)))
            )),
        ];
}
