namespace QueueSim.Model;

/// <summary>One server takes several customers at once. They share the first one's service time.</summary>
/// <param name="Max">The most in one load.</param>
public sealed record BulkService(int Max)
{
    /// <summary>A load starts once so many wait, or when nobody else can come.</summary>
    public int Min { get; init; } = 1;

    /// <summary>A smaller load starts once its first customer has waited this long.</summary>
    public double? Within { get; init; }

    /// <summary>The time that each customer after the first adds.</summary>
    public double EachAdds { get; init; }
}
