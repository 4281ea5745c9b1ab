using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Commands;

internal sealed class StaffCommand : ToolCommand
{
    private static readonly Option<string[]> Targets = new("--target")
    {
        Description = "A level to meet, as in \"serviceLevel(20s)>=0.8\". May be repeated.",
        HelpName = "TARGET",
    };
    private static readonly Option<string> Interval = new("--interval")
    {
        Description = "Find a count for each interval of this length, as in 30min.",
        HelpName = "TIME",
    };
    private static readonly Option<string> Station = new("--station")
    {
        Description = "The station to staff, in a network.",
        HelpName = "NAME",
    };
    private static readonly Option<string> Policy = new("--policy")
    {
        Description = "The policy to staff; by default the first.",
        HelpName = "NAME",
    };

    public StaffCommand()
        : base(
            "staff",
            "Find the fewest servers that meet the targets, as a count or as shifts.",
            "queuesim staff calls.json --target \"serviceLevel(20s)>=0.8\"",
            "queuesim staff calls.json --target \"meanWait<=30s\" --interval 30min --out plan"
        )
    {
        Add(Flags.File);
        Option[] own = [Targets, Interval, Station, Policy];
        Array.ForEach(own, Add);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        var goal = new StaffingGoal([
            .. (context.Get(Targets) ?? []).Select(text => Target.Parse(text, loaded.Scenario)),
        ])
        {
            Station = context.Get(Station),
            Policy = context.Get(Policy),
            Interval = context.Get(Interval) is { } length ? LengthOf(length, loaded.Scenario.TimeUnit) : null,
        };
        StaffingPlan plan = context.WithProgress(options =>
            loaded.Use(scenario => context.Simulator.Staff(scenario, goal, options))
        );
        var output = new StaffingOutput(context, loaded, goal, plan);
        int code = output.Print();
        output.Save();
        return code;
    }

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
