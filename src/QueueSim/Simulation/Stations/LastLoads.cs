using QueueSim.Simulation.Activities;

namespace QueueSim.Simulation.Stations;

/// <summary>Once the arrivals are over, starts the loads that nobody is left to fill.</summary>
internal sealed class LastLoads(StationNode[] stations, StagedActivity[] activities)
{
    /// <param name="away">The jobs that are yet to come to a station: retries and hedges.</param>
    /// <returns>The station at which a load may have started, or -1.</returns>
    public int Review(int away)
    {
        StagedActivity? first = null;
        int others = away;
        foreach (var activity in activities)
        {
            // Those who wait for a load elsewhere will never come by themselves either.
            if (activity.ShortLoad is > 0 and var load)
            {
                others -= first is null ? stations[activity.Station].Inside : load;
                first ??= activity;
            }
        }

        for (int station = 0; first is not null && station < stations.Length; station++)
        {
            others += stations[station].Inside;
        }

        if (first is null || others > 0)
        {
            return -1;
        }

        first.CallLast();
        return first.Station;
    }
}
