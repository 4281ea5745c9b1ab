using QueueSim.Estimation;
using QueueSim.Reporting;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Questions;

/// <summary>A study with its choices made: the command that would run it, and the library's call that does.</summary>
public sealed record Question(Command Command, Func<Subject, RunOptions, Summary> Answer);
