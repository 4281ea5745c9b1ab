using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// The quantile of one path on the calendar, times its count, and that count. It keeps every value of the path.
/// </summary>
internal sealed class PathQuantile(Measure measure, Narrowing narrowing) : Observer(2)
{
    private readonly List<double> times = [];

    public override int? Station => narrowing.Station;

    public override void Begin(PathGroup paths) => times.Clear();

    public override void Read(VisitBlock visits, PathGroup paths)
    {
        for (int i = 0; i < visits.Count; i++)
        {
            if (
                visits.OutcomeOf(i) > Outcome.Lost
                && visits.NumberOf(i) >= paths.Inherited
                && visits.ClassOf(i) == (narrowing.Class ?? visits.ClassOf(i))
            )
            {
                times.Add(measure.Kind == MeasureKind.SojournQuantile ? visits.Sojourns[i] : visits.Waits[i]);
            }
        }
    }

    public override void Finish(PathGroup paths)
    {
        if (times.Count > 0)
        {
            // A product that passes a whole number by rounding alone must not move the rank up.
            int rank = (int)Math.Ceiling(measure.Argument * times.Count * (1 - 1e-15));
            times.Sort();
            Add(0, 0, times[rank - 1] * times.Count);
            Add(1, 0, times.Count);
            times.Clear();
        }
    }
}
