using MathNet.Numerics.Statistics;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.Random;

public class StreamKeyTests
{
    // SplitMix64's first output from the seed 0.
    [Test]
    public void The_hash_is_SplitMix64s() =>
        Assert.That(CounterHash.Mix(CounterHash.Step), Is.EqualTo(0xE220A8397B1DCDAF));

    [Test]
    public void A_block_holds_the_uniforms_that_are_read_one_by_one()
    {
        var key = StreamKey.FromSeed(3).Child("service");
        double[] block = new double[29];
        key.Fill(5, block);
        Assert.That(block, Is.EqualTo(Enumerable.Range(5, 29).Select(i => key[i])));
        Assert.That(block.Select(u => 1 - (1 - u)), Is.EqualTo(block));
    }

    [Test]
    public void Neighbouring_seeds_and_children_are_uncorrelated()
    {
        const int Count = 10_000;
        var root = StreamKey.FromSeed(1);
        StreamKey[] keys =
        [
            root,
            StreamKey.FromSeed(2),
            root.Child(0),
            root.Child(1),
            root.Child("a"),
            root.Child("b"),
            root.Child(0).Child(1),
            root.Child(1).Child(0),
        ];
        var correlations = Correlation.PearsonMatrix(
            keys.Select(key => Enumerable.Range(0, Count).Select(i => key[i]).ToArray())
        );
        Assert.That(correlations.StrictlyLowerTriangle().Enumerate(), Is.All.EqualTo(0).Within(4.5 / Math.Sqrt(Count)));
    }
}
