namespace QueueSim.Model;

/// <summary>
/// Records compare their lists by reference. This compares a model's by their contents, and its laws still by
/// reference.
/// </summary>
internal static class ModelEquality
{
    public static bool AreSame(QueueModel a, QueueModel b) =>
        a with { Classes = b.Classes, Stations = b.Stations } == b
        && a.Classes.SequenceEqual(b.Classes)
        && a.Stations.Count == b.Stations.Count
        && a.Stations.Zip(b.Stations, AreSame).All(same => same);

    private static bool AreSame(Station a, Station b) =>
        a with { ByClass = b.ByClass, Balking = b.Balking, Servers = b.Servers } == b
        && a.Balking.SequenceEqual(b.Balking)
        && AreSame(a.Servers, b.Servers)
        && a.ByClass.Zip(b.ByClass, AreSame).All(same => same);

    private static bool AreSame(Servers a, Servers b) =>
        a with { Times = b.Times, Counts = b.Counts } == b
        && a.Times.SequenceEqual(b.Times)
        && a.Counts.SequenceEqual(b.Counts);

    private static bool AreSame(Treatment a, Treatment b) =>
        a with { Next = b.Next } == b && a.Next.SequenceEqual(b.Next);
}
