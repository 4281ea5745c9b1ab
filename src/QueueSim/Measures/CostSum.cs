using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// What the servers and the customers cost. Narrowed to a station or a pool it has only those servers, and narrowed to
/// a class only those customers.
/// </summary>
internal sealed record CostSum(Narrowing Narrowing, Windows? Windows) : Probe
{
    public override Observer CreateObserver(QueueModel model) =>
        // For a class, the servers are those of a station that does not exist.
        new Reader(
            new(MeasureKind.Cost, Narrowing.Class is null ? Narrowing : Narrowing with { Station = -1 }, Windows),
            model
        );

    private sealed class Reader(LevelArea servers, QueueModel model) : LevelObserver(servers, model)
    {
        private readonly (Narrowing Narrowing, Windows? Windows) scope = (servers.Narrowing, servers.Windows);
        private readonly CustomerCosts[] costs = [.. model.Classes.Select(customers => customers.Costs)];

        public override bool ReadsVisits => scope.Narrowing == default || scope.Narrowing.Class is not null;

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                var (outcome, customerClass) = (visits.OutcomeOf(i), visits.ClassOf(i));
                if (
                    outcome != Outcome.None
                    && visits.Numbers[i] >= paths.Inherited
                    && customerClass == (scope.Narrowing.Class ?? customerClass)
                    && (scope.Windows?.OfArrival(visits.Arrivals[i] + paths.Tolerance) ?? 0) is >= 0 and int window
                )
                {
                    var (wait, lost, abandoned) = costs[customerClass];
                    Add(
                        2 * window,
                        0,
                        wait * visits.Waits[i]
                            + (
                                outcome == Outcome.Lost ? lost
                                : outcome == Outcome.Abandoned ? abandoned
                                : 0
                            )
                    );
                }
            }
        }
    }
}
