namespace QueueSim.Model;

/// <summary>
/// Records compare their lists by reference. This compares a model's by their contents, and its laws still by
/// reference. A list that is not named here makes two models differ, which is the safe side.
/// </summary>
internal static class ModelEquality
{
    public static bool AreSame(QueueModel a, QueueModel b) =>
        a with { Classes = b.Classes, Stations = b.Stations, Pools = b.Pools } == b
        && AllSame(a.Classes, b.Classes, AreSame)
        && AllSame(a.Stations, b.Stations, AreSame)
        && AllSame(a.Pools, b.Pools, AreSame);

    public static bool AreSame(Pick? a, Pick? b) =>
        a == b || (a is not null && a.Rule == b?.Rule && a.Own == b.Own && a.Among.SequenceEqual(b.Among));

    public static bool AreSame(Fork? a, Fork? b) =>
        a == b
        || (
            a is not null
            && b is not null
            && a with { Branches = b.Branches } == b
            && a.Branches.SequenceEqual(b.Branches)
        );

    private static bool AllSame<T>(IReadOnlyList<T> a, IReadOnlyList<T> b, Func<T, T, bool> areSame) =>
        a.Count == b.Count && a.Zip(b, areSame).All(same => same);

    private static bool AreSame(CustomerClass a, CustomerClass b) =>
        a with { Route = b.Route, EntryPick = b.EntryPick, EntryFork = b.EntryFork } == b
        && AreSame(a.EntryFork, b.EntryFork)
        && a.Route.SequenceEqual(b.Route)
        && AreSame(a.EntryPick, b.EntryPick);

    private static bool AreSame(Station a, Station b) =>
        a with
        {
            ByClass = b.ByClass,
            Balking = b.Balking,
            Servers = b.Servers,
            ServedBy = b.ServedBy,
            Needs = b.Needs,
            Takes = b.Takes,
            Releases = b.Releases,
        } == b
        && a.Balking.SequenceEqual(b.Balking)
        && a.ServedBy.SequenceEqual(b.ServedBy)
        && a.Needs.SequenceEqual(b.Needs)
        && a.Takes.SequenceEqual(b.Takes)
        && a.Releases.SequenceEqual(b.Releases)
        && AreSame(a.Servers, b.Servers)
        && AllSame(a.ByClass, b.ByClass, AreSame);

    private static bool AreSame(Pool a, Pool b) =>
        a with { Servers = b.Servers, FirstStations = b.FirstStations } == b
        && a.FirstStations.SequenceEqual(b.FirstStations)
        && AreSame(a.Servers, b.Servers);

    private static bool AreSame(Servers a, Servers b) =>
        a with { Times = b.Times, Counts = b.Counts } == b
        && a.Times.SequenceEqual(b.Times)
        && a.Counts.SequenceEqual(b.Counts);

    private static bool AreSame(Treatment a, Treatment b) =>
        a with { Next = b.Next, NextPick = b.NextPick, NextFork = b.NextFork, Becomes = b.Becomes } == b
        && AreSame(a.NextFork, b.NextFork)
        && a.Next.SequenceEqual(b.Next)
        && a.Becomes.SequenceEqual(b.Becomes)
        && AreSame(a.NextPick, b.NextPick);
}
