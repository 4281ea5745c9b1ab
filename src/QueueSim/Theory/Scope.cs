using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>The classes and stations that a measure covers.</summary>
internal static class Scope
{
    /// <summary>
    /// Every class at every station that it can reach, within the measure's narrowing. A whole stay goes by the class
    /// that a customer arrived as, and a visit or a server's work by the class that it has there.
    /// </summary>
    public static List<Visit> Of(QueueModel model, Measure measure)
    {
        bool isOfWholeStays = measure.Station is null && !measure.Kind.IsOfServers();
        List<Visit> visits = [];
        HashSet<Visit> seen = [];
        for (int cls = 0; cls < model.Classes.Count; cls++)
        {
            foreach (var stop in Traffic.Of(model).Routes[cls].Stops)
            {
                var (station, visit) = (model.Stations[stop.Station], new Visit(stop.Class, stop.Station));
                if (
                    Covers(measure.Class, model.Classes[isOfWholeStays ? cls : stop.Class].Name)
                    && Covers(measure.Station, station.Name)
                    && (measure.Pool is null || station.PoolsUsed().Any(pool => model.Pools[pool].Name == measure.Pool))
                    && seen.Add(visit)
                )
                {
                    visits.Add(visit);
                }
            }
        }

        return visits;
    }

    private static bool Covers(string? narrowing, string name) => narrowing is null || narrowing == name;

    /// <summary>
    /// A class at a station, by their indices. Not a tuple, for which each query would be compiled at every start.
    /// </summary>
    public sealed record Visit(int Class, int Station);
}
