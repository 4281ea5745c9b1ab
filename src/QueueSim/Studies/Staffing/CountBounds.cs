namespace QueueSim.Studies.Staffing;

/// <summary>Each interval's load, and the range in which its count is sought.</summary>
internal sealed class CountBounds
{
    // Busy servers, on average. Less is only the tail of earlier services, and needs no server of its own.
    private const double NegligibleLoad = 0.01;

    // So far above the load, more servers seldom help: the line is then most likely a neighbour's.
    private const double AmpleTimesLoad = 4;
    private const double AmpleSpare = 20;

    public const string CureForIdleEnd =
        "End the horizon when the doors close, so that those on duty finish the line; or give a patience.";

    /// <summary>An interval that is not open gets nobody.</summary>
    public CountBounds(Trials trials, Intervals intervals, Func<int, bool>? isOpen = null)
    {
        (Load, Arrivals) = intervals.OfferedLoad();
        Most = [.. Load.Select((_, i) => isOpen?.Invoke(i) == false ? 0 : trials.Most)];
        Ample = [.. Load.Select((work, i) => (int)Math.Min(Most[i], AmpleTimesLoad * work + AmpleSpare))];

        // The interval after the last arrivals keeps a server to see them off.
        bool IsBusy(int i) => Load[i] > NegligibleLoad || intervals.Around(i, 1, 0).Any(IsVisited);
        bool isOptional = trials.Workforce.IsOptional;
        Fewest = [.. Load.Select((_, i) => Most[i] > 0 && !isOptional && IsBusy(i) ? 1 : 0)];

        // The last count holds on after the close, and one who never gives up would otherwise wait for ever.
        int last = intervals.Count - 1;
        int[] emptyLast = [.. Ample.Select((count, i) => i == last ? 0 : count)];
        bool isHeld =
            intervals.Period is null
            && !isOptional
            && !IsBusy(last)
            && intervals.Objection(intervals.With(trials.Workforce.Names.Select(_ => emptyLast))) is not null;
        Fewest[last] = Math.Max(Fewest[last], isHeld ? Math.Min(Most[last], 1) : 0);

        // With no load anywhere, time ran out before any was seen.
        HoldsLastOpen = isHeld && Load.Any(work => work > 0);
    }

    /// <summary>Whether the last interval has no work, and yet needs a server for anyone who is left waiting.</summary>
    public bool HoldsLastOpen { get; }

    /// <summary>The servers that would be busy if nobody waited.</summary>
    public double[] Load { get; }

    /// <summary>About how many arrive; 0 only if nobody does.</summary>
    public double[] Arrivals { get; }

    public int[] Fewest { get; }

    /// <summary>A ceiling that gives way only to evidence.</summary>
    public int[] Ample { get; }

    public int[] Most { get; }

    /// <summary>Whether customers arrive in an interval, and some are with these servers in it.</summary>
    public bool IsVisited(int interval) => Arrivals[interval] > 0 && Load[interval] > 0;

    /// <summary>By the square-root rule.</summary>
    public int[] Guess() =>
        [.. Load.Select((work, i) => (int)Math.Clamp(Math.Round(work + Math.Sqrt(work)), Fewest[i], Most[i]))];
}
