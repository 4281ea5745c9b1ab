namespace QueueSim.Model;

/// <summary>Something that the reader of a result should know.</summary>
/// <param name="Code">A fixed name for programs, such as heavy-tail.</param>
/// <param name="Message">The same for people.</param>
public sealed record Warning(string Code, string Message);
