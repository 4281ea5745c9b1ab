using QueueSim.Model;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// Like units, and how many of them are free: a station's own servers, one server with a line of its own, or a pool.
/// Rules such as <see cref="ShiftRule"/> change how many are on duty.
/// </summary>
internal class Resource(Servers servers)
{
    public Servers Servers => servers;

    public int OnDuty { get; set; }

    public int Held { get; set; }

    /// <summary>Negative while some finish after their shift.</summary>
    public int Free => OnDuty - Held;

    /// <summary>The most that will ever be on duty from now on.</summary>
    public int MostFromNow { get; set; }

    /// <summary>Its units one by one, where a rule must tell them apart.</summary>
    public Crew? Crew { get; set; }

    public void SetOnDuty(int count)
    {
        OnDuty = count;
        Crew?.Resize(count);
    }

    public void Begin()
    {
        (OnDuty, Held, MostFromNow) = (servers.Counts[0], 0, servers.IsFixed ? servers.Counts[0] : servers.Most);
        Crew?.Begin();
    }
}
