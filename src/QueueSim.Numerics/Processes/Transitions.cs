namespace QueueSim.Numerics.Processes;

/// <summary>
/// What chains in discrete and continuous time share: a square matrix whose diagonal does not affect the steady state.
/// </summary>
internal static class Transitions
{
    /// <summary>The steady state, by Grassmann, Taksar and Heyman's elimination, which never subtracts.</summary>
    public static IReadOnlyList<double> Stationary(double[][] matrix)
    {
        int n = matrix.Length;
        double[][] rates = [.. matrix.Select(row => row.ToArray())];
        List<int> left = [.. Enumerable.Range(0, n)];
        Stack<(int State, double Leaving)> removed = [];
        double Leaving(int state) => left.Sum(other => other == state ? 0 : rates[state][other]);
        while (left.Count > 1)
        {
            // A state that leads to no other is all that is left of a closed class. Two of them mean two steady states.
            int at = left.FindLastIndex(state => Leaving(state) > 0);
            Require.That(
                at >= 0,
                "The chain has no single steady state, since some states can never reach each other; "
                    + "add a way between them."
            );
            var (state, leaving) = (left[at], Leaving(left[at]));
            left.RemoveAt(at);
            removed.Push((state, leaving));
            foreach (int from in left)
            {
                foreach (int to in left)
                {
                    rates[from][to] += rates[from][state] * (rates[state][to] / leaving);
                }
            }
        }

        double[] weights = new double[n];
        weights[left[0]] = 1;
        foreach (var (state, leaving) in removed)
        {
            weights[state] = left.Sum(from => weights[from] * rates[from][state]) / leaving;
            left.Add(state);
            double scale = Math.Max(1, weights[state]);
            left.ForEach(known => weights[known] /= scale);
        }

        return Array.AsReadOnly(Require.Weights(weights, "The steady state"));
    }
}
