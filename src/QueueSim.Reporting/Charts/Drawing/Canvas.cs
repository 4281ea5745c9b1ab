using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace QueueSim.Reporting.Charts.Drawing;

/// <summary>A page that is filled from the top. Drawing is put off until its height is known.</summary>
internal sealed partial class Canvas(int width)
{
    public const double Margin = 12;

    private readonly List<Action<IRenderContext>> strokes = [];

    public int Width => width;

    /// <summary>How far down the page is filled.</summary>
    public double Y { get; set; } = Margin;

    public void Draw(Action<IRenderContext> stroke) => strokes.Add(stroke);

    /// <summary>Lines of text from a top edge down. OxyPlot reads no markup in text that is drawn this way.</summary>
    public void Write(
        IEnumerable<string> lines,
        double x,
        double top,
        double size = Lettering.Size,
        bool bold = false,
        HorizontalAlignment align = HorizontalAlignment.Left
    )
    {
        foreach ((int index, string line) in lines.Index())
        {
            var place = new ScreenPoint(x, top + (index * size * Lettering.LineSpacing));
            Draw(page =>
                page.DrawText(
                    place,
                    line,
                    Lettering.Colour,
                    Lettering.Font,
                    size,
                    bold ? FontWeights.Bold : FontWeights.Normal,
                    0,
                    align,
                    VerticalAlignment.Top,
                    null
                )
            );
        }
    }

    /// <summary>Adds wrapped text across the page.</summary>
    public void Paragraph(string text, double size = Lettering.Size, bool bold = false)
    {
        List<string> lines = Lettering.Wrap(text, (width - (2 * Margin)) / (bold ? 1.08 : 1), size);
        Write(lines, Margin, Y, size, bold);
        Y += lines.Count * size * Lettering.LineSpacing;
    }

    /// <summary>SVG that serves as a file, and also inside a page beside other charts.</summary>
    public string ToSvg(string title)
    {
        double height = Math.Ceiling(Y + Margin);
        using var stream = new MemoryStream();
        using (
            var page = new SvgRenderContext(
                stream,
                width,
                height,
                isDocument: false,
                new Lettering(),
                OxyColors.White,
                useVerticalTextAlignmentWorkaround: true
            )
        )
        {
            strokes.ForEach(stroke => stroke(page));
            page.Complete();
            page.Flush();
        }

        byte[] drawn = stream.ToArray();
        XElement svg = XElement.Load(new MemoryStream(drawn));

        // OxyPlot numbers its clipping paths from 1 in every picture, and ids are shared by the whole of a page.
        string id = "clip" + Convert.ToHexStringLower(SHA256.HashData(drawn), 0, 4) + "-";
        foreach (XAttribute attribute in svg.Descendants().Attributes())
        {
            attribute.Value = LongFraction()
                .Replace(attribute.Value.Replace("clipPath", id, StringComparison.Ordinal), "$1");
        }

        svg.SetAttributeValue("viewBox", string.Create(CultureInfo.InvariantCulture, $"0 0 {width} {height}"));
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", Lettering.Clean(title)));
        return svg.ToString().ReplaceLineEndings("\n") + "\n";
    }

    [GeneratedRegex(@"(\.\d\d)\d+")]
    private static partial Regex LongFraction();
}
