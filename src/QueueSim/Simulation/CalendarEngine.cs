using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>The event calendar, which runs every model.</summary>
internal sealed class CalendarEngine(ServiceRules rules, Tailor tailor) : IEngine
{
    public int Width => 1;

    public IPathRunner CreateRunner(QueueModel model, Audience audience) =>
        new CalendarRunner(model, rules, audience, tailor);
}
