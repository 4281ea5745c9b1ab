using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>Walker's method: pick a column evenly, then either its own index or its one alias.</summary>
internal sealed class AliasTable
{
    private readonly double[] cutoffs;
    private readonly int[] aliases;

    public AliasTable(double[] probabilities)
    {
        cutoffs = Array.ConvertAll(probabilities, p => p * probabilities.Length);
        aliases = [.. Enumerable.Range(0, cutoffs.Length)];
        Stack<int> poor = new(aliases.Where(i => cutoffs[i] < 1)),
            rich = new(aliases.Where(i => cutoffs[i] >= 1));
        while (poor.TryPop(out int taker) && rich.TryPop(out int giver))
        {
            aliases[taker] = giver;
            cutoffs[giver] -= 1 - cutoffs[taker];
            (cutoffs[giver] < 1 ? poor : rich).Push(giver);
        }
    }

    public int Next(IUniformSource source)
    {
        int column = (int)(source.NextUniform() * cutoffs.Length);
        return source.NextUniform() < cutoffs[column] ? column : aliases[column];
    }
}
