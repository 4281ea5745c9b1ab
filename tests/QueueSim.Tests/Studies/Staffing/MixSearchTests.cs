using QueueSim.Model;
using QueueSim.Studies.Staffing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Studies.Staffing;

/// <summary>One line, served by a fast pool and then a slow one, against its Markov chain.</summary>
public class MixSearchTests
{
    private const double Rate = 3;
    private const double Impatience = 0.5;
    private const double FastSpeed = 2;

    [TestCase(1.7, 0.03)]
    [TestCase(2.3, 0.03)]
    [TestCase(1.9, 0.06)]
    public void The_cheapest_mix_is_that_of_the_Markov_chain(double fastPrice, double share)
    {
        var plan = Staff(Line(fastPrice), $"abandonProbability<={share}");
        var best = Mixes()
            .Where(mix => Impatience * MeanQueue(mix.Fast, mix.Slow) / Rate <= share)
            .MinBy(mix => fastPrice * mix.Fast + mix.Slow);

        Assert.That((CountsOf(plan), plan.Decided), Is.EqualTo((best, true)));
        plan.Result.Results[0].AssertNear(Impatience * MeanQueue(best.Fast, best.Slow) / Rate);
    }

    [TestCase(1.7, 6)]
    [TestCase(2.4, 4)]
    public void The_least_cost_is_that_of_the_Markov_chain(double fastPrice, double wait)
    {
        var plan = Staff(Line(fastPrice) + $", 'costs': {{'wait': {wait}}}", target: null);
        double Cost((int Fast, int Slow) mix) => fastPrice * mix.Fast + mix.Slow + wait * MeanQueue(mix.Fast, mix.Slow);

        Assert.That(CountsOf(plan), Is.EqualTo(Mixes().MinBy(Cost)));
        plan.Result.Results[^1].AssertNear(Mixes().Min(Cost));
    }

    // By Erlang C at a load of 3, the mean lines with 4, 5 and 6 servers are 1.528, 0.354 and 0.099.
    [TestCase(null, 5)]
    [TestCase("meanWait<=0.05", 6)]
    public void A_station_gets_the_count_with_the_least_cost_that_meets_the_targets(string? target, int servers) =>
        Assert.That(
            Staff(
                "'arrivals': {'type': 'poisson', 'rate': 3}, 'service': {'type': 'exponential', 'mean': 1}, "
                    + "'costs': {'server': 1, 'wait': 2}",
                target,
                minimizes: true,
                pools: []
            ).Servers.Counts,
            Is.EqualTo([servers])
        );

    // Each stretch is long enough to be nearly steady, so it gets what the chain gives for its own rate.
    [Test]
    public void Shifts_of_two_pools_come_near_the_chain_s_mix_in_each_interval()
    {
        var plan = Staff(Line(1.7) + ", 'horizon': {'time': 400}", "abandonProbability<=0.03", interval: 200);
        double least = Mixes()
            .Where(mix => Impatience * MeanQueue(mix.Fast, mix.Slow) / Rate <= 0.03)
            .Min(mix => 1.7 * mix.Fast + mix.Slow);

        Assert.That(
            plan.Pools[0].Servers.Counts.Zip(plan.Pools[1].Servers.Counts, (fast, slow) => 1.7 * fast + slow),
            Is.All.EqualTo(least).Within(1e-9)
        );
    }

    [Test]
    public void Shifts_with_the_least_cost_follow_Erlang_C() =>
        Assert.That(
            Staff(
                "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 300], 'values': [3, 1]}}, "
                    + "'service': {'type': 'exponential', 'mean': 1}, 'costs': {'server': 1, 'wait': 2}, "
                    + "'horizon': {'time': 600}, 'run': {'precision': 0.02}",
                target: null,
                interval: 300,
                pools: []
            ).Servers.Counts,
            Is.EqualTo([5, 2])
        );

    [TestCase("", "--pool")]
    [TestCase("quick", "not in the scenario")]
    [TestCase("fast slow", "cost nothing")]
    public void Pools_that_cannot_be_staffed_are_refused(string pools, string cause) =>
        Assert.That(
            Assert
                .Throws<InputException>(() =>
                    Staff(Line(0), "meanWait<=1", pools: pools.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                )
                .Message,
            Does.Contain(cause)
        );

    private static string Line(double fastPrice) =>
        $"'pools': {{'fast': {{'speed': {FastSpeed}, 'costs': {{'server': {fastPrice}}}}}, "
        + $"'slow': {{'costs': {{'server': 1}}}}}}, 'arrivals': {{'type': 'poisson', 'rate': {Rate}}}, "
        + $"'patience': {{'type': 'exponential', 'rate': {Impatience}}}, 'servedBy': ['fast', 'slow'], "
        + "'service': {'type': 'exponential', 'mean': 1}, 'run': {'precision': 0.02}";

    private static (int, int) CountsOf(StaffingPlan plan) =>
        (plan.Pools[0].Servers.Counts[0], plan.Pools[1].Servers.Counts[0]);

    private static IEnumerable<(int Fast, int Slow)> Mixes() =>
        from fast in Enumerable.Range(0, 5)
        from slow in Enumerable.Range(0, 8)
        where fast + slow > 0
        select (fast, slow);

    /// <summary>
    /// A state is the busy of each pool, and the line. The balance equations are solved by iteration.
    /// </summary>
    private static double MeanQueue(int fast, int slow)
    {
        const int LongestLine = 40;
        List<(int Fast, int Slow, int Line)> states =
        [
            .. from a in Enumerable.Range(0, fast + 1) from b in Enumerable.Range(0, slow + 1) select (a, b, 0),
            .. Enumerable.Range(1, LongestLine).Select(line => (fast, slow, line)),
        ];
        var flows = (
            from state in states.Index()
            let s = state.Item
            from move in new[]
            {
                (
                    To: s.Fast < fast ? (s.Fast + 1, s.Slow, 0)
                    : s.Slow < slow ? (fast, s.Slow + 1, 0)
                    : (fast, slow, s.Line + 1),
                    Rate
                ),
                (
                    To: s.Line > 0 ? (fast, slow, s.Line - 1) : (s.Fast - 1, s.Slow, 0),
                    Rate: FastSpeed * s.Fast + Impatience * s.Line
                ),
                (To: s.Line > 0 ? (fast, slow, s.Line - 1) : (s.Fast, s.Slow - 1, 0), Rate: s.Slow),
            }
            where states.Contains(move.To)
            select (From: state.Index, To: states.IndexOf(move.To), move.Rate)
        ).ToArray();
        double[] chances = [.. states.Select(_ => 1.0 / states.Count)];
        for (int step = 0; step < 5000; step++)
        {
            double[] before = [.. chances];
            foreach (var (from, to, rate) in flows)
            {
                chances[from] -= before[from] * rate / 50;
                chances[to] += before[from] * rate / 50;
            }
        }

        return states.Zip(chances, (state, chance) => state.Line * chance).Sum();
    }

    private static StaffingPlan Staff(
        string members,
        string target,
        bool minimizes = false,
        double? interval = null,
        string[] pools = null
    )
    {
        var scenario = Samples.Read(members);
        var goal = new StaffingGoal(target is null ? [] : [Target.Parse(target, scenario)])
        {
            Pools = pools ?? ["fast", "slow"],
            MinimizesCost = minimizes || target is null,
            Interval = interval,
        };
        return Runs.Simulator.Staff(
            scenario with
            {
                Run = scenario.Run with { MaxSeconds = 600 },
            },
            goal,
            new() { Threads = 1 }
        );
    }
}
