using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Layout.Layered;
using QueueSim.Workbench.Common;
using QueueSim.Workbench.Editing;
using static System.FormattableString;
using Vertex = Microsoft.Msagl.Core.Layout.Node;

namespace QueueSim.Workbench.Diagrams;

/// <summary>Where a network's parts lie, from left to right, in SVG's coordinates.</summary>
public sealed record DiagramLayout(
    int Width,
    int Height,
    IReadOnlyList<(Node Node, int X, int Y, int Width, int Height)> Nodes,
    IReadOnlyList<(Arrow Arrow, string Curve, int LabelX, int LabelY)> Arrows
)
{
    public const int LongestName = 14;
    public const int LongestLabel = 18;

    private const int Margin = 8;
    private const int RoomyWidth = 820;
    private const double LetterWidth = 6;

    // A long network needs its width for the names, and a short one can spend it on clearer arrows.
    public static DiagramLayout Of(Network network) =>
        Of(network, gap: 64) is { Width: <= RoomyWidth } roomy ? roomy : Of(network, gap: 20);

    private static DiagramLayout Of(Network network, double gap)
    {
        Dictionary<Node, Vertex> vertices = network.Nodes.ToDictionary(node => node, VertexOf);
        Edge[] edges = [.. network.Arrows.Select(arrow => EdgeOf(arrow, vertices))];
        var graph = new GeometryGraph { Margins = Margin };
        vertices.Values.ToList().ForEach(graph.Nodes.Add);
        Array.ForEach(edges, graph.Edges.Add);
        var settings = new SugiyamaLayoutSettings
        {
            Transformation = PlaneTransformation.Rotation(Math.PI / 2),
            NodeSeparation = 12,
            LayerSeparation = gap,
            MinNodeHeight = 1,
            MinNodeWidth = 1,
        };
        new LayeredLayout(graph, settings).Run();

        // Msagl's y rises, and SVG's falls.
        Rectangle box = graph.BoundingBox;
        Point Flip(Point point) => new(point.X - box.Left, box.Top - point.Y);
        return new(
            (int)Math.Ceiling(box.Width),
            (int)Math.Ceiling(box.Height),
            [
                .. from each in vertices
                let corner = Flip(each.Value.BoundingBox.LeftTop)
                select (
                    each.Key,
                    (int)corner.X,
                    (int)corner.Y,
                    (int)Math.Round(each.Value.Width),
                    (int)Math.Round(each.Value.Height)
                ),
            ],
            [
                .. from each in network.Arrows.Zip(edges)
                let label = Flip(each.Second.Label?.Center ?? default)
                select (each.First, CurveOf(each.Second.Curve, Flip), (int)label.X, (int)label.Y),
            ]
        );
    }

    private static Vertex VertexOf(Node node)
    {
        (double width, double height) = node.Kind switch
        {
            Parts.Classes => (24 + 7 * Words.Shorten(node.Title, LongestName).Length, 28),
            Parts.Stations => (124, 60),
            _ => (124, 44),
        };
        return new(CurveFactory.CreateRectangle(width, height, default));
    }

    private static Edge EdgeOf(Arrow arrow, Dictionary<Node, Vertex> vertices)
    {
        var edge = new Edge(vertices[arrow.From], vertices[arrow.To]) { Weight = arrow.Style == "route" ? 4 : 1 };
        if (arrow.Label.Length > 0)
        {
            edge.Label = new(LetterWidth * Words.Shorten(arrow.Label, LongestLabel).Length, 12, edge);
        }

        return edge;
    }

    /// <summary>As short straight pieces, whatever kinds of segment it has.</summary>
    private static string CurveOf(ICurve curve, Func<Point, Point> flip)
    {
        const int Pieces = 12;
        IEnumerable<Point> points =
            from segment in (curve as Curve)?.Segments ?? [curve]
            from step in segment is LineSegment ? [0, Pieces] : Enumerable.Range(0, Pieces + 1)
            select flip(segment[segment.ParStart + (segment.ParEnd - segment.ParStart) * step / Pieces]);
        return "M" + string.Join(' ', points.Select(point => Invariant($"{point.X:0.#},{point.Y:0.#}")).Distinct());
    }
}
