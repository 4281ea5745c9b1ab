using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>The classes and stations that a measure covers.</summary>
internal static class Scope
{
    /// <summary>Every class at every station that it can reach, within the measure's narrowing.</summary>
    public static List<(int Class, int Station)> Of(QueueModel model, Measure measure) =>
    [
        .. from pair in Traffic.Of(model).Routes.Index()
           where measure.Class is null || measure.Class == model.Classes[pair.Index].Name
           from station in pair.Item.Stations
           where measure.Station is null || measure.Station == model.Stations[station].Name
           select (pair.Index, station),
    ];
}
