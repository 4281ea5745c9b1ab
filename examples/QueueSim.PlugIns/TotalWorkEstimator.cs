using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.PlugIns;

public sealed class TotalWorkEstimator : IEstimator
{
    public string Name => "totalWork";

    public Stage Stage => Stage.Controls;

    public Features ValidFor => Features.FiniteHorizon | Features.Renewal | Features.SeveralServers;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model.Horizon is SteadyState ? "it needs a finite horizon"
        : plan.Model.Stations[0].ByClass[0].Service.Distribution.TailIndex <= 2 ? "service has no variance"
        : null;

    public Plan Apply(Plan plan, PlanningContext context) =>
        plan with
        {
            Controls = [.. plan.Controls, new ExcessWork()],
        };

    private sealed record ExcessWork : Probe
    {
        public override Observer CreateObserver(QueueModel model) =>
            new Reader(model.Stations[0].ByClass[0].Service.Distribution.Mean);
    }

    private sealed class Reader(double meanService) : Observer(columns: 1)
    {
        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int entry = 0; entry < visits.Count; entry++)
            {
                if (visits.OutcomeOf(entry) != Outcome.None)
                {
                    Add(0, entry, visits.Service[entry] - meanService);
                }
            }
        }
    }
}
