using QueueSim.Numerics.Random;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Numerics.Tests.Statistics;

public class StatisticsTests
{
    [Test]
    public void Co_moments_merge_and_survive_a_large_offset()
    {
        CoMoments first = new(2),
            second = new(2);
        first.Add([1e9 + 1, 2]);
        first.Add([1e9 + 2, 1]);
        second.Add([1e9 + 6, 9]);
        first.Merge(second);

        Assert.That(
            new[] { first.Mean(0) - 1e9, first[0, 0], first[0, 1], first[1, 1] },
            Is.EqualTo(new[] { 3, 14, 22, 38 }).Within(1e-6)
        );
    }

    [Test]
    public void A_fit_finds_the_coefficients_and_drops_constant_and_collinear_controls()
    {
        var (rows, random) = (new CoMoments(6), new RandomStream(1));
        for (int row = 0; row < 200; row++)
        {
            double a = random.NextUniform() - 0.5,
                b = random.NextUniform() - 0.5;
            rows.Add([3 * a - 2 * b, 1, a, b, 0.1, 2 * a]);
        }

        var fit = ControlFit.Of(rows, 0, 1, 0.5, [2, 3, 4, 5]);

        Assert.That(fit.Columns, Has.Length.EqualTo(2));
        Assert.That(fit.Correction([0, 0, 5, 7, 0.1, 10]), Is.EqualTo(1).Within(1e-9));
    }

    [Test]
    public void Nine_rows_admit_no_control()
    {
        var rows = new CoMoments(3);
        for (int row = 0; row < 9; row++)
        {
            rows.Add([row, 1, row - 4]);
        }

        Assert.That(ControlFit.Of(rows, 0, 1, 4, [2]).Columns, Is.Empty);
    }

    [TestCase(3, 3.182446)]
    [TestCase(20, 2.085963)]
    [TestCase(120, 1.979930)]
    public void A_symmetric_interval_is_Student_s(double freedom, double quantile) =>
        Assert.That(ConfidenceInterval.Around(0, new(1, freedom, 0), 0.95).Upper, Is.EqualTo(quantile).Within(1e-4));

    [Test]
    public void One_large_term_stretches_the_interval_on_its_side_and_leaves_few_degrees_of_freedom()
    {
        var error = SamplingError.Of([.. Enumerable.Repeat(-1.0, 99), 99]);
        var interval = ConfidenceInterval.Around(0, error, 0.95);

        Assert.That(error.DegreesOfFreedom, Is.LessThan(3));
        Assert.That(interval.Upper, Is.GreaterThan(-1.5 * interval.Lower));
    }

    [Test]
    public void A_histogram_keeps_zeros_atoms_and_groups_through_a_merge()
    {
        LogHistogram part = new(2, 7),
            whole = new(4, 7);
        part.Add(0, 0, 1);
        part.Add(1, 0.3, 2);
        part.MoveTo(whole, 2);

        Assert.That(
            whole.Bins().Select(bin => $"{bin.Least} {bin.Greatest}: {string.Join(' ', bin.Weights.ToArray())}"),
            Is.EqualTo(new[] { "0 0: 0 0 1 0", "0.3 0.3: 0 0 0 2" })
        );
        Assert.That(part.Bins(), Has.Count.EqualTo(1));
    }
}
