using QueueSim.Numerics.Tests.Distributions;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Numerics.Tests.Vectors;

public class LogarithmTests
{
    [Test]
    public void The_logarithm_is_right_to_rounding_and_the_same_at_any_width([Values(1, -0.7, -1234.5)] double factor)
    {
        double[] tails = [.. Enumerable.Range(1, 53).Select(bits => Math.ScaleB(1, -bits))];
        double[] uniforms = [.. Laws.Uniforms(10_001), .. tails, .. tails.Select(tail => 1 - tail)],
            wide = [.. uniforms],
            portable = [.. uniforms];
        Logarithm.OfComplements<WideLanes>(wide, factor);
        Logarithm.OfComplements<PortableLanes>(portable, factor);
        Assert.That(wide, Is.EqualTo(uniforms.Select(u => factor * Math.Log(1 - u))).Within(3).Ulps);
        Assert.That(wide, Is.EqualTo(portable));
    }
}
