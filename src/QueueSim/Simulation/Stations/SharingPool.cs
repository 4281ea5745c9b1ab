using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// Processor sharing. All inside are served at one speed, so a single virtual clock measures the service that each has
/// had, and the order in which they finish never changes.
/// </summary>
internal sealed class SharingPool(Floor floor, int station, int pool) : ServerPool(floor)
{
    private readonly RankHeap finishes = new();
    private readonly List<int> unstarted = [];
    private readonly List<(int Class, int Count, double Share)> classes = [];
    private int timer;
    private double virtualTime,
        updatedAt;

    public override int Overflow => finishes.Count - Servers;

    private double Speed => finishes.Count <= Servers ? 1 : (double)Servers / finishes.Count;

    private double VirtualNow => virtualTime + Speed * (Floor.Now - updatedAt);

    public override void Begin(int servers)
    {
        base.Begin(servers);
        finishes.Clear();
        unstarted.Clear();
        classes.Clear();
        (timer, virtualTime, updatedAt) = (Floor.AllocateTimer(station, pool), 0, 0);
    }

    public override void Join(ref Customer customer, int id)
    {
        CatchUp();

        // The handle's last event must not pass for this service, or a preemptive station would take the customer for
        // its own.
        Floor.Calendar.Cancel(id);
        (customer.State, customer.Served) = (CustomerState.InService, virtualTime);
        if (Servers > 0)
        {
            customer.FirstStart = Floor.Now;
        }
        else
        {
            unstarted.Add(id);
        }

        finishes.Add(new(virtualTime + customer.Service, customer.Order, id));
        ReportShares(customer.Class, 1);
        Settle();
    }

    /// <summary>The customer whose service the timer has just completed.</summary>
    public int Complete()
    {
        CatchUp();
        int id = finishes.Take().Id;
        ReportShares(Floor.Customers[id].Class, -1);
        Settle();
        return id;
    }

    public override void Release() { }

    public override void ChangeShift(int servers, bool interrupts)
    {
        CatchUp();
        Servers = servers;
        ReportShares(0, 0);
        if (servers > 0)
        {
            unstarted.ForEach(id => Floor.Customers[id].FirstStart = Floor.Now);
            unstarted.Clear();
        }

        Settle();
    }

    public override void Settle()
    {
        Floor.Calendar.Cancel(timer);
        double left = finishes.Count > 0 ? finishes.First.Rank - virtualTime : double.PositiveInfinity;
        if (left <= Floor.Instant.Tolerance(Floor.Now) && unstarted.Count == 0)
        {
            Floor.Schedule(timer, Floor.Now, Phase.SharedCompletion);
        }
        else if (finishes.Count > 0 && Servers > 0)
        {
            Floor.Schedule(timer, Floor.Now + left / Speed, Phase.SharedCompletion);
        }
    }

    public override double ServedSoFar(int id) => VirtualNow - Floor.Customers[id].Served;

    /// <summary>
    /// Counts a customer in or out, and tells observers how the servers are now divided among the classes.
    /// </summary>
    private void ReportShares(int changedClass, int step)
    {
        if (Floor.Changes is not { } changes)
        {
            return;
        }

        bool isKnown = false;
        for (int index = 0; index < classes.Count; index++)
        {
            var (customerClass, count, share) = classes[index];
            isKnown |= customerClass == changedClass;
            count += customerClass == changedClass ? step : 0;
            classes[index] = (customerClass, count, count * Speed);
            if (count * Speed != share)
            {
                changes.Add(ChangeKinds.ShareChanged, count * Speed - share, station, customerClass);
            }
        }

        if (!isKnown && step > 0)
        {
            classes.Add((changedClass, 1, Speed));
            changes.Add(ChangeKinds.ShareChanged, Speed, station, changedClass);
        }
    }

    private void CatchUp() => (virtualTime, updatedAt) = (finishes.Count == 0 ? 0 : VirtualNow, Floor.Now);
}
