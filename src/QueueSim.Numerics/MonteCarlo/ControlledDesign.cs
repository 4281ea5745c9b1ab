using System.Runtime.InteropServices;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>
/// Corrects each output by controls of mean 0. Each half of the runs uses the other half's coefficients, which leaves
/// no bias.
/// </summary>
/// <param name="seed">The seed.</param>
/// <param name="function">Gives the output, and then the controls.</param>
internal sealed class ControlledDesign(long seed, Func<IUniformSource, double[]> function) : Design(seed)
{
    private readonly List<double> rows = [];
    private CoMoments[] halves = [];

    private int Columns => halves[0].Columns;

    public override void Extend(int runs)
    {
        for (; Runs < runs; Runs++)
        {
            double[] row = function(Fresh());
            halves = Runs == 0 ? [new(row.Length), new(row.Length)] : halves;
            Require.That(row.Length == Columns, "The function must give as many values in every run.");
            Array.ForEach(row, value => rows.Add(Checked(value)));
            halves[Runs % 2].Add(row);
        }
    }

    public override Summary Summarise()
    {
        int[] controls = [.. Enumerable.Range(1, Columns - 1)];
        var fits = Array.ConvertAll(halves, half => ControlFit.Of(half, sum: 0, count: 0, ratio: 0, controls));
        List<double> plain = [],
            corrected = [];
        for (int run = 0; run < Runs; run++)
        {
            var row = CollectionsMarshal.AsSpan(rows).Slice(run * Columns, Columns);
            plain.Add(row[0]);
            corrected.Add(row[0] - fits[1 - run % 2].Correction(row));
        }

        return Average(corrected, Variance(plain));
    }
}
