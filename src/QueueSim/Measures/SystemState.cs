using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// Who is where at one time. Stations, classes and pools go by name, and one that is left out means all. It changes as
/// the path goes on, so do not keep it.
/// </summary>
public sealed class SystemState
{
    // Sums of fractional shares leave crumbs.
    private const double Crumb = 1e-9;

    private readonly string[] stations,
        classes,
        pools;

    // By station and within it by class, and by pool.
    private readonly double[] inside,
        serving,
        held;

    internal SystemState(QueueModel model)
    {
        stations = [.. model.Stations.Select(station => station.Name)];
        classes = [.. model.Classes.Select(customers => customers.Name)];
        pools = [.. model.Pools.Select(pool => pool.Name)];
        inside = new double[stations.Length * classes.Length];
        (serving, held) = (new double[inside.Length], new double[pools.Length]);
    }

    /// <summary>How many are at a station, waiting or not.</summary>
    public int Inside(string? station = null, string? customerClass = null) => (int)Sum(inside, station, customerClass);

    /// <summary>How many are at a station and not being served. Under processor sharing it may be a fraction.</summary>
    public double Waiting(string? station = null, string? customerClass = null) =>
        Sum(inside, station, customerClass) - Sum(serving, station, customerClass) is > Crumb and var waiting
            ? waiting
            : 0;

    /// <summary>How many units of a pool customers hold.</summary>
    public int InUse(string pool) => (int)Math.Round(held[IndexOf(pools, pool, "pool")]);

    internal void Clear()
    {
        Array.Clear(inside);
        Array.Clear(serving);
        Array.Clear(held);
    }

    internal void Apply(in Change change)
    {
        var (joining, starting) = (change.Step(ChangeKinds.Joined, ChangeKinds.Left), change.ServingStep);
        if (change.Kind == ChangeKinds.PoolUnits)
        {
            held[change.Pool] += change.Amount;
        }
        else if (joining != 0 || starting != 0)
        {
            inside[change.Station * classes.Length + change.Class] += joining;
            serving[change.Station * classes.Length + change.Class] += starting;
        }
    }

    private static int IndexOf(string[] names, string name, string noun) =>
        Array.IndexOf(names, name) is >= 0 and int index
            ? index
            : throw new InputException(
                $"A measure asks about the {noun} \"{name}\", which the model lacks. "
                    + $"It has: {string.Join(", ", names)}.",
                "measures"
            );

    private double Sum(double[] counts, string? station, string? customerClass)
    {
        int firstStation = station is null ? 0 : IndexOf(stations, station, "station"),
            firstClass = customerClass is null ? 0 : IndexOf(classes, customerClass, "class");
        double sum = 0;
        for (int at = firstStation; at < (station is null ? stations.Length : firstStation + 1); at++)
        {
            for (int cls = firstClass; cls < (customerClass is null ? classes.Length : firstClass + 1); cls++)
            {
                sum += counts[at * classes.Length + cls];
            }
        }

        return sum;
    }
}
