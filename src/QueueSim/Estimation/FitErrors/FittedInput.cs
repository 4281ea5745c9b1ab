using QueueSim.Model;

namespace QueueSim.Estimation.FitErrors;

/// <summary>A number in a model that was estimated from data, and so may be out.</summary>
/// <param name="Name">What it is and how much data it rests on, to end a sentence.</param>
/// <param name="Error">The standard error of its logarithm.</param>
/// <param name="Times">Gives a model in which it is so many times as large.</param>
internal sealed record FittedInput(string Name, double Error, Func<QueueModel, double, QueueModel> Times)
{
    /// <summary>The share of the model's load that it scales; 0 if it is no part of the load.</summary>
    public double LoadShare { get; init; }

    /// <summary>The spread of the same law, whose estimate goes with that of its mean.</summary>
    public FittedSpread? Spread { get; init; }
}

/// <summary>A fitted law's coefficient of variation.</summary>
/// <param name="Name">As for an input.</param>
/// <param name="Slope">How far its logarithm is out for each unit that the mean's is.</param>
/// <param name="Error">The standard error of its logarithm, apart from that.</param>
/// <param name="Times">Gives a model in which it is so many times as large, for a factor below 1.</param>
internal sealed record FittedSpread(
    string Name,
    double Slope,
    double Error,
    Func<QueueModel, double, QueueModel> Times
);
