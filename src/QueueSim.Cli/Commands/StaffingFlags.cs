using System.CommandLine;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Commands;

/// <summary>The flags that staff and roster share.</summary>
internal static class StaffingFlags
{
    public static Option<string[]> Targets { get; } =
        new("--target")
        {
            Description = "A level to meet, as in \"serviceLevel(20s)>=0.8\". May be repeated.",
            HelpName = "TARGET",
        };

    public static Option<string> Interval { get; } =
        new("--interval")
        {
            Description = "Give each interval of this length its own count, as in 30min.",
            HelpName = "TIME",
        };

    public static Option<string> Station { get; } =
        new("--station") { Description = "The station to staff, in a network.", HelpName = "NAME" };

    public static Option<string> Policy { get; } =
        new("--policy") { Description = "The policy to staff; by default the first.", HelpName = "NAME" };

    public static StaffingGoal GoalOf(CommandContext context, Scenario scenario, IReadOnlyList<string> pools) =>
        new([.. (context.Get(Targets) ?? []).Select(text => Target.Parse(text, scenario))])
        {
            Station = context.Get(Station),
            Pools = pools,
            Policy = context.Get(Policy),
            Interval = context.Get(Interval) is { } length ? LengthOf(length, scenario.TimeUnit) : null,
        };

    private static double LengthOf(string text, string? timeUnit)
    {
        try
        {
            return ScenarioText.ParseTime(text, timeUnit);
        }
        catch (InputException error)
        {
            throw new InputException("--interval: " + error.Problems[0].Message);
        }
    }
}
