using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.Processes;

public class MarkovChainTests
{
    // A walk on 0, 1, 2 that goes up half as readily as down.
    private static readonly MarkovChain Walk = new([
        [0.8, 0.2, 0],
        [0.4, 0.4, 0.2],
        [0, 0.4, 0.6],
    ]);
    private static readonly DiscreteDistribution Steady = new([0, 1, 2], [4.0 / 7, 2.0 / 7, 1.0 / 7]);

    [Test]
    public void The_steady_state_balances_the_flows()
    {
        Assert.That(Walk.Stationary, Is.EqualTo(Steady.Probabilities).Within(1e-14));
        Assert.That(
            new ContinuousMarkovChain([
                [-9, 1, 0],
                [0, 7, 2],
                [4, 0, 0],
            ]).Stationary,
            Is.EqualTo(Steady.Probabilities).Within(1e-14)
        );
    }

    [Test]
    public void States_that_are_left_for_good_have_no_share() =>
        Assert.That(
            new ContinuousMarkovChain([
                [0, 1, 1],
                [0, 0, 1],
                [0, 3, 0],
            ]).Stationary,
            Is.EqualTo(new[] { 0, 0.75, 0.25 })
        );

    [Test]
    public void Two_closed_classes_have_no_single_steady_state() =>
        Assert.That(
            () =>
                new ContinuousMarkovChain([
                    [0, 1, 0, 0],
                    [1, 0, 0, 0],
                    [0, 0, 0, 1],
                    [0, 0, 1, 0],
                ]).Stationary,
            Throws.ArgumentException
        );

    [Test]
    public void Long_paths_forget_their_start()
    {
        var source = new RandomStream(1);
        Sampled.AssertFollows(Steady, Draws(_ => Walk.Path(2, source).ElementAt(40)));
    }

    [Test]
    public void A_chain_in_continuous_time_has_its_transient_law()
    {
        var (chain, source) = (
            new ContinuousMarkovChain([
                [0, 1],
                [3, 0],
            ]),
            new RandomStream(1)
        );
        Sampled.AssertMean(
            Draws(_ => chain.Path(0, source).TakeWhile(visit => visit.Time < 0.3).Last().State),
            (1 - Math.Exp(-1.2)) / 4
        );
        Assert.That(new ContinuousMarkovChain([
                [0, 1],
                [0, 0],
            ]).Path(0, source).Select(visit => visit.State), Is.EqualTo(new[] { 0, 1 }));
    }

    // Paths of this walk meet only at its ends, so stopping a forward run when they do would never give the middle
    // state.
    [Test]
    public void Coupling_from_the_past_draws_from_the_steady_state()
    {
        var source = new RandomStream(1);
        Sampled.AssertFollows(Steady, Draws(_ => Walk.SampleStationary(source)));
        Sampled.AssertFollows(
            Steady,
            Draws(draw =>
                CouplingFromThePast.Sample(
                    0,
                    2,
                    (state, uniforms) => Math.Clamp(state + (uniforms.NextUniform() < 1.0 / 3 ? 1 : -1), 0, 2),
                    StreamKey.FromSeed(1).Child(draw)
                )
            )
        );
    }

    private static double[] Draws(Func<int, int> draw) => [.. Enumerable.Range(0, 20_000).Select(i => (double)draw(i))];
}
