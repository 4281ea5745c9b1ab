namespace QueueSim.Model;

/// <summary>What a customer's stay costs.</summary>
/// <param name="Wait">For each unit of time that it waits.</param>
/// <param name="Lost">If it ends lost.</param>
/// <param name="Abandoned">If it ends by abandoning.</param>
public sealed record CustomerCosts(double Wait = 0, double Lost = 0, double Abandoned = 0);
