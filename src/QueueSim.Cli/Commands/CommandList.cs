namespace QueueSim.Cli.Commands;

internal static class CommandList
{
    /// <summary>Every command, in the order of the help.</summary>
    public static ToolCommand[] Create() =>
        [
            new NewCommand(),
            new ValidateCommand(),
            new RunCommand(),
            new CompareCommand(),
            new PlotCommand(),
            new SensitivityCommand(),
            new FitCommand(),
            new StaffCommand(),
            new RosterCommand(),
            new EstimatorsCommand(),
            new SweepCommand(),
            new MergeCommand(),
            new TraceCommand(),
            new SampleCommand(),
            new SchemaCommand(),
        ];
}
