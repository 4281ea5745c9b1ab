namespace QueueSim.Simulation.Observing;

/// <summary>
/// All that an engine knows of those who watch it: its paths, their observers, and whom to tell when a stretch has been
/// counted.
/// </summary>
internal sealed class Audience(PathGroup paths, Observer[] observers, Action collect)
{
    public PathGroup Paths => paths;

    public Observer[] ChangeReaders { get; } = Array.FindAll(observers, observer => observer.ReadsChanges);

    public bool ReadsWork { get; } = Array.Exists(observers, observer => observer.ReadsWork);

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
