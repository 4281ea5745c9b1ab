namespace QueueSim.Simulation.Observing;

/// <summary>
/// All that an engine knows of those who watch it: its paths, their observers, and whom to tell when a stretch has been
/// counted.
/// </summary>
internal sealed class Audience(PathGroup paths, Observer[] observers, Action collect, Action? endRow = null)
{
    public PathGroup Paths => paths;

    public Observer[] ChangeReaders { get; } = Array.FindAll(observers, observer => observer.ReadsChanges);

    public bool ReadsWork { get; } = Array.Exists(observers, observer => observer.ReadsWork);

    public IReleaseReader[] ReleaseReaders { get; } = [.. observers.OfType<IReleaseReader>()];

    /// <summary>After how many customers a replication is to pause each time; 0 for never.</summary>
    public int RowLength { get; set; }

    /// <summary>Those who read a station's visits, or with none given, whole stays.</summary>
    public Observer[] VisitReaders(int? station) =>
        Array.FindAll(observers, observer => observer.ReadsVisits && observer.Station == station);

    /// <summary>Where a stay is one visit, all read the same blocks.</summary>
    public Observer[] AllVisitReaders() => Array.FindAll(observers, observer => observer.ReadsVisits);

    public void Begin()
    {
        foreach (var observer in observers)
        {
            observer.Begin(paths);
        }
    }

    public void Pause(bool counted)
    {
        foreach (var observer in observers)
        {
            observer.Pause(paths);
        }

        if (counted)
        {
            endRow?.Invoke();
        }
    }

    /// <summary>Ends a stretch. A warm-up is not counted.</summary>
    public void Cut(bool counted)
    {
        foreach (var observer in observers)
        {
            observer.Finish(paths);
        }

        if (counted)
        {
            collect();
        }

        foreach (var observer in observers)
        {
            Array.Clear(observer.Sums);
        }
    }
}
