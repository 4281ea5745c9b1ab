namespace QueueSim.Studies.Staffing;

/// <summary>Each interval's load, and the range in which its count is sought.</summary>
internal sealed class CountBounds
{
    // Busy servers, on average. Less is only the tail of earlier services, and needs no server of its own.
    private const double NegligibleLoad = 0.01;

    // So far above the load, more servers seldom help: the line is then most likely a neighbour's.
    private const double AmpleTimesLoad = 4;
    private const double AmpleSpare = 20;

    /// <summary>An interval that is not open gets nobody.</summary>
    public CountBounds(Trials trials, Intervals intervals, Func<int, bool>? isOpen = null)
    {
        (Load, Arrivals) = intervals.OfferedLoad();
        Most = [.. Load.Select((_, i) => isOpen?.Invoke(i) == false ? 0 : trials.Most)];
        Ample = [.. Load.Select((work, i) => (int)Math.Min(Most[i], AmpleTimesLoad * work + AmpleSpare))];

        // The interval after the last arrivals keeps a server to see them off, and so does the last, whose count holds
        // on.
        bool NeedsOne(int i) =>
            Load[i] > NegligibleLoad
            || (i == intervals.Count - 1 && intervals.Period is null)
            || intervals.Around(i, 1, 0).Any(j => Arrivals[j] > 0);
        bool isOptional = trials.Workforce.IsOptional;
        Fewest = [.. Load.Select((_, i) => Most[i] > 0 && !isOptional && NeedsOne(i) ? 1 : 0)];
    }

    /// <summary>The servers that would be busy if nobody waited.</summary>
    public double[] Load { get; }

    /// <summary>About how many arrive; 0 only if nobody does.</summary>
    public double[] Arrivals { get; }

    public int[] Fewest { get; }

    /// <summary>A ceiling that gives way only to evidence.</summary>
    public int[] Ample { get; }

    public int[] Most { get; }

    /// <summary>By the square-root rule.</summary>
    public int[] Guess() =>
        [.. Load.Select((work, i) => (int)Math.Clamp(Math.Round(work + Math.Sqrt(work)), Fewest[i], Most[i]))];
}
