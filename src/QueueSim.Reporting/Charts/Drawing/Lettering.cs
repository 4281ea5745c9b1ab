using System.Globalization;
using System.Text;
using OxyPlot;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Charts.Drawing;

/// <summary>Measures and wraps text. The reader's font is not known, so the widths are those of a wide one.</summary>
internal sealed class Lettering : RenderContextBase
{
    public const string Font = "Helvetica, Arial, sans-serif";
    public const double Size = 12;
    public const double LineSpacing = 1.3;

    public static OxyColor Colour { get; } = OxyColor.Parse("#222222");

    public override int ClipCount => 0;

    public static double Width(string text, double size = Size) =>
        size
        * text.Sum(letter =>
            letter switch
            {
                'i' or 'j' or 'l' or 'I' or ' ' or '.' or ',' or ':' or ';' or '\'' => 0.3,
                'f' or 'r' or 't' or '(' or ')' or '-' or '/' => 0.39,
                'm' or 'w' or 'M' or 'W' or '%' or '@' or >= '\u0900' => 1.02,
                (>= 'a' and <= 'z') or (>= '0' and <= '9') => 0.6,
                _ => 0.78,
            }
        );

    /// <summary>Breaks text at spaces, and within a word that is too long for a line.</summary>
    public static List<string> Wrap(string text, double width, double size = Size)
    {
        List<string> lines = [];
        string line = "";
        foreach (string word in Clean(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (line.Length > 0 && Width($"{line} {word}", size) <= width)
            {
                line += " " + word;
                continue;
            }

            EndLine();
            for (TextElementEnumerator letters = StringInfo.GetTextElementEnumerator(word); letters.MoveNext(); )
            {
                if (Width(line + letters.GetTextElement(), size) > width)
                {
                    EndLine();
                }

                line += letters.GetTextElement();
            }
        }

        EndLine();
        return lines;

        void EndLine()
        {
            if (line.Length > 0)
            {
                lines.Add(line);
            }

            line = "";
        }
    }

    /// <summary>
    /// Text without what XML forbids: control characters, halves of surrogate pairs and non-characters.
    /// </summary>
    public static string Clean(string text) =>
        Encoding
            .UTF8.GetString(Encoding.UTF8.GetBytes(ResultText.Printable(text)))
            .Replace('\uFFFE', ' ')
            .Replace('\uFFFF', ' ');

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(Width(text, fontSize), fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}
