namespace QueueSim.Model;

/// <summary>A way by which customers can come to a station.</summary>
public sealed record Link
{
    internal Link() { }

    /// <summary>The index of the station that they leave; null for arrivals from outside.</summary>
    public int? From { get; internal init; }

    /// <summary>The index of the station that they come to.</summary>
    public int To { get; internal init; }

    /// <summary>The index of the class that they have there.</summary>
    public int Class { get; internal init; }

    /// <summary>Who takes it.</summary>
    public LinkKind Kind { get; internal init; }

    /// <summary>The share who take it; null where that depends on the state of the system.</summary>
    public double? Chance { get; internal init; }
}

/// <summary>Who takes a <see cref="Link"/>.</summary>
public enum LinkKind
{
    /// <summary>Arrivals, or those who have been served.</summary>
    Onward,

    /// <summary>A fork's copies.</summary>
    Copy,

    /// <summary>Those who were lost or abandoned: an overflow, a callback or a retry.</summary>
    Unserved,
}

/// <summary>A model as a network.</summary>
public static class Links
{
    /// <summary>Every link that some customer can take, once. The model must be one that a simulator accepts.</summary>
    public static IReadOnlyList<Link> Of(QueueModel model)
    {
        // Those present at time 0 are of the first class.
        Move[] entries =
        [
            .. model
                .Classes.Index()
                .Where(each => each.Item.Arrivals is not null || each.Index == 0)
                .SelectMany(each => Moves.In(model, each.Index)),
        ];
        var onward = entries
            .SelectMany(entry => Moves.Reach(model, [entry.To]))
            .Distinct()
            .SelectMany(stop => Moves.From(model, stop).Select(move => Describe(stop.Station, move)));
        return [.. entries.Select(move => Describe(null, move)).Concat(onward).Distinct()];
    }

    private static Link Describe(int? from, Move move) =>
        new()
        {
            From = from,
            To = move.To.Station,
            Class = move.To.Class,
            Kind =
                move.IsOverflow ? LinkKind.Unserved
                : move.IsCopy ? LinkKind.Copy
                : LinkKind.Onward,
            Chance = move.IsSure ? move.Chance : null,
        };
}
