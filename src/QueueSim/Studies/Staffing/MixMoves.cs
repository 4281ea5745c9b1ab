namespace QueueSim.Studies.Staffing;

/// <summary>Small changes to a mix, each as a change in every group.</summary>
internal static class MixMoves
{
    // One fast server may do the work of two slow ones.
    private static readonly (int Out, int In)[] Trades = [(1, 1), (2, 1), (1, 2)];

    /// <summary>One fewer, trades between two groups, and if asked, one more.</summary>
    public static IEnumerable<int[]> Among(int groups, bool withMore)
    {
        int[] all = [.. Enumerable.Range(0, groups)];
        int[] Move(int from, int fewer, int to, int more) =>
            [.. all.Select(group => (group == to ? more : 0) - (group == from ? fewer : 0))];
        return
        [
            .. all.Select(group => Move(group, 1, group, 0)),
            .. all.Where(_ => withMore).Select(group => Move(group, 0, group, 1)),
            .. from leaves in all
            from joins in all
            where leaves != joins
            from trade in Trades
            select Move(leaves, trade.Out, joins, trade.In),
        ];
    }
}
