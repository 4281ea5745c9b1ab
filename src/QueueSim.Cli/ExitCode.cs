using QueueSim.Estimation;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int Fault = 1;
    public const int BadInput = 2;
    public const int OutOfTime = 3;
    public const int Interrupted = 130;

    public static int Of(RunResult result) => Of(result.StoppedBy);

    public static int Of(SweepResult sweep) =>
        sweep.Points.Any(point => point.Error is not null) ? BadInput
        : sweep.Points.Any(point => point.Result?.StoppedBy == StopReason.Time) ? OutOfTime
        : Done;

    public static int Of(StopReason reason) =>
        reason switch
        {
            StopReason.Time => OutOfTime,
            StopReason.Interrupt => Interrupted,
            _ => Done,
        };
}
