using System.Net;
using System.Text;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Html;

/// <summary>A page that needs no other file. All the text that it is given stays text.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style = """
        :root { color-scheme: light; }
        body { font: 16px/1.45 Helvetica, Arial, sans-serif; color: #222; background: #fff;
          max-width: 760px; margin: 0 auto; padding: 16px 12px 48px; overflow-wrap: anywhere; }
        h1 { font-size: 1.6em; line-height: 1.2; }
        h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #ccc; break-after: avoid; }
        .verdict { font-size: 1.15em; border-left: 5px solid #0072b2; background: #eef5fa; padding: 10px 14px; }
        .warning { border-left: 5px solid #e69f00; padding-left: 14px; }
        .note { color: #555; font-size: 0.9em; }
        .table { overflow-x: auto; margin: 1em 0; }
        table { border-collapse: collapse; width: 100%; font-size: 0.95em; font-variant-numeric: tabular-nums; }
        caption { text-align: left; font-weight: bold; padding: 4px 6px; }
        th, td { padding: 4px 6px; text-align: right; vertical-align: top; border-bottom: 1px solid #e6e6e6; }
        td { overflow-wrap: normal; }
        tr > :first-child { text-align: left; min-width: 5em; overflow-wrap: anywhere; }
        thead th { border-bottom: 1px solid #888; vertical-align: bottom; overflow-wrap: break-word; }
        tbody th { background: #f4f4f4; }
        tr, figure { break-inside: avoid; }
        figure { margin: 2em 0; }
        svg { display: block; max-width: 100%; height: auto; }
        pre { background: #f4f4f4; padding: 10px; font-size: 0.8em; white-space: pre-wrap; }
        .narrow { display: none; }
        @media screen and (max-width: 600px) {
          .wide { display: none; } .narrow { display: block; } .narrow svg { width: 100%; } table { font-size: 0.8em; }
        }
        @media print { body { font-size: 11pt; padding: 0; } svg { max-height: 24cm; } .table { overflow: visible; } }
        """;

    private readonly StringBuilder body = new();

    public void Heading(string text) => body.Append("<h2>").Append(Escape(text)).Append("</h2>\n");

    /// <summary>The style is one of the page's own: verdict, warning or note.</summary>
    public void Paragraph(string text, string? style = null) =>
        body.Append(style is null ? "<p>" : $"<p class=\"{style}\">").Append(Escape(text)).Append("</p>\n");

    public void Code(string text) =>
        body.Append("<pre>")
            .AppendJoin('\n', text.TrimEnd().ReplaceLineEndings("\n").Split('\n').Select(Escape))
            .Append("</pre>\n");

    /// <summary>A row of one cell heads those below it. A column with nothing in it is left out.</summary>
    public void Table(string? caption, string[] headers, IReadOnlyList<string[]> rows)
    {
        int[] columns =
        [
            .. Enumerable.Range(0, headers.Length).Where(i => rows.Any(row => row.Length > 1 && row[i].Length > 0)),
        ];
        string Cells(string tag, string[] row) =>
            string.Concat(
                columns.Select(i =>
                    $"<{tag}>{Escape(row[i]).Replace("&#177; ", "&#177;&nbsp;", StringComparison.Ordinal)}</{tag}>"
                )
            );

        body.Append("<div class=\"table\"><table>\n")
            .Append(caption is null ? "" : $"<caption>{Escape(caption)}</caption>\n");
        body.Append("<thead><tr>").Append(Cells("th", headers)).Append("</tr></thead>\n<tbody>\n");
        foreach (string[] row in rows)
        {
            body.Append("<tr>")
                .Append(row.Length == 1 ? $"<th colspan=\"{columns.Length}\">{Escape(row[0])}</th>" : Cells("td", row))
                .Append("</tr>\n");
        }

        body.Append("</tbody></table></div>\n");
    }

    /// <summary>Drawn twice, since a wide chart that is shrunk to fit a phone cannot be read.</summary>
    public void Figure(Chart chart) =>
        body.Append("<figure>\n<div class=\"wide\">")
            .Append(chart.ToSvg())
            .Append("</div>\n<div class=\"narrow\">")
            .Append(chart.ToSvg(Chart.PhoneWidth))
            .Append("</div>\n</figure>\n");

    public override string ToString() =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Escape(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>
            {body}</body>
            </html>

            """;

    private static string Escape(string text) => WebUtility.HtmlEncode(ResultText.Printable(text));
}
