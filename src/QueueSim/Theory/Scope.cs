using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>The classes and stations that a measure covers.</summary>
internal static class Scope
{
    /// <summary>Every class at every station that it can reach, within the measure's narrowing.</summary>
    public static List<Visit> Of(QueueModel model, Measure measure)
    {
        List<Visit> visits = [];
        for (int cls = 0; cls < model.Classes.Count; cls++)
        {
            foreach (int station in Traffic.Of(model).Routes[cls].Stations)
            {
                if (
                    Covers(measure.Class, model.Classes[cls].Name)
                    && Covers(measure.Station, model.Stations[station].Name)
                )
                {
                    visits.Add(new(cls, station));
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
