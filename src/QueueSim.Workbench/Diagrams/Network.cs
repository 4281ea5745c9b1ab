using QueueSim.Model;
using QueueSim.Workbench.Common;
using QueueSim.Workbench.Editing;

namespace QueueSim.Workbench.Diagrams;

/// <summary>A class, a station or a pool in the diagram.</summary>
/// <param name="Kind">One of <see cref="Parts.Kinds"/>.</param>
/// <param name="Name">Its name in the model.</param>
/// <param name="Detail">Its servers, in a few words.</param>
public sealed record Node(string Kind, string Name, string Detail)
{
    /// <summary>A model with no classes, or no stations, has one of that name.</summary>
    public string Title =>
        Name != "default" ? Name
        : Kind == Parts.Classes ? "arrivals"
        : "queue";
}

/// <summary>A route between two nodes, or a station's use of a pool. Its style is a class of the style sheet.</summary>
public sealed record Arrow(Node From, Node To, string Style, string Label);

/// <summary>What the diagram of a model shows.</summary>
public sealed record Network(IReadOnlyList<Node> Nodes, IReadOnlyList<Arrow> Arrows)
{
    // A larger picture could not be read, and its layout would take seconds.
    public const int MostNodes = 60;
    public const int MostArrows = 150;

    /// <exception cref="InputException">It is too large to draw.</exception>
    public static Network Of(QueueModel model)
    {
        IReadOnlyList<Link> links = Links.Of(model);
        Node[] classes = [.. model.Classes.Select(each => new Node(Parts.Classes, each.Name, ""))];
        Node[] stations =
        [
            .. model.Stations.Select(each => new Node(Parts.Stations, each.Name, DetailOf(each, model))),
        ];
        Node[] pools =
        [
            .. model.Pools.Select(each => new Node(Parts.Pools, each.Name, DetailOf(each.Servers, "unit"))),
        ];
        Arrow[] arrows =
        [
            .. links
                .GroupBy(link =>
                    (From: link.From is { } from ? stations[from] : classes[link.Class], link.To, link.Kind)
                )
                .Select(same => new Arrow(
                    same.Key.From,
                    stations[same.Key.To],
                    same.Key.Kind == LinkKind.Unserved ? "unserved" : "route",
                    LabelOf([.. same], links, model)
                )),
            .. model.Stations.SelectMany(
                (station, index) =>
                    UsesOf(station).Select(use => new Arrow(pools[use.Pool], stations[index], "use", use.Label))
            ),
        ];
        Node[] nodes = [.. classes.Where(each => arrows.Any(arrow => arrow.From == each)), .. stations, .. pools];
        return nodes.Length <= MostNodes && arrows.Length <= MostArrows
            ? new(nodes, arrows)
            : throw new InputException(
                $"A diagram shows up to {MostNodes} parts and {MostArrows} routes. This has more."
            );
    }

    private static IEnumerable<(int Pool, string Label)> UsesOf(Station station) =>
        [
            .. station.ServedBy.Select(skill => (skill.Pool, "")),
            .. station.Needs.Select(need => (need.Pool, "needed")),
            .. station.Takes.Select(need => (need.Pool, "taken")),
            .. station.Releases.Select(pool => (pool, "released")),
            .. station.Breakdowns?.RepairedBy is { } fitters ? [(fitters, "repairs")] : Array.Empty<(int, string)>(),
        ];

    private static string DetailOf(Station station, QueueModel model) =>
        station.ServedBy switch
        {
            [] => DetailOf(station.Servers, "server"),
            [var only] => "by " + Words.Shorten(model.Pools[only.Pool].Name, DiagramLayout.LongestName),
            var several => $"by {several.Count} pools",
        };

    private static string DetailOf(Servers servers, string noun) =>
        servers switch
        {
            { IsInfinite: true } => "no limit",
            { IsFixed: true } => Words.Count(servers.Counts[0], noun),
            { Scaling: { } scaling } => $"{servers.Counts[0]}–{scaling.Max} {noun}s",
            _ when servers.Counts.Contains(int.MaxValue) => "shifts",
            _ => $"{servers.Counts.Min()}–{servers.Counts.Max()} {noun}s",
        };

    /// <summary>The share who take a route, and their classes unless all that are there take it alike.</summary>
    private static string LabelOf(Link[] same, IReadOnlyList<Link> all, QueueModel model)
    {
        static string Share(Link link) => link.Chance is < 1 and var chance ? Words.Percent(chance) : "";
        Link first = same[0];
        bool isForAll =
            first.From is null
            || all.Where(link => link.To == first.From).All(link => same.Any(own => own.Class == link.Class));
        return first.Kind switch
        {
            LinkKind.Unserved => first.From == first.To ? "retry" : "unserved",
            LinkKind.Copy => "copy",
            _ when isForAll && same.All(link => Share(link) == Share(first)) => Share(first),
            _ => string.Join(", ", same.Select(link => $"{model.Classes[link.Class].Name} {Share(link)}".Trim())),
        };
    }
}
