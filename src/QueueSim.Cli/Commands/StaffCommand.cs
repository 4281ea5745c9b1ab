using System.CommandLine;
using QueueSim.Reporting;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Commands;

internal sealed class StaffCommand : ToolCommand
{
    private static readonly Option<string[]> Pools = new("--pool")
    {
        Description = "The pools whose cheapest mix is wanted. May be repeated, or have several names.",
        HelpName = "NAME",
        AllowMultipleArgumentsPerToken = true,
    };
    private static readonly Option<string> Minimize = new Option<string>("--minimize")
    {
        Description = "Find the least cost of servers and customers together. It needs no target.",
        HelpName = "cost",
    }.Checked(text => text.Equals("cost", StringComparison.OrdinalIgnoreCase), "cost");

    public StaffCommand()
        : base(
            "staff",
            "Find the fewest or cheapest servers that meet the targets, as counts or as shifts.",
            "queuesim staff calls.json --target \"serviceLevel(20s)>=0.8\"",
            "queuesim staff calls.json --target \"meanWait<=30s\" --interval 30min --out plan",
            "queuesim staff skills.json --pool billers --pool both --minimize cost"
        )
    {
        Add(Flags.File);
        Option[] own =
        [
            StaffingFlags.Targets,
            StaffingFlags.Interval,
            StaffingFlags.Station,
            Pools,
            Minimize,
            StaffingFlags.Policy,
        ];
        Array.ForEach(own, Add);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        StaffingGoal goal = StaffingFlags.GoalOf(context, loaded.Scenario, context.Get(Pools) ?? []) with
        {
            MinimizesCost = context.Get(Minimize) is not null,
        };
        StaffingPlan plan = context.WithProgress(options =>
            loaded.Use(scenario => context.Simulator.Staff(scenario, goal, options))
        );
        int code = context.Deliver(plan.Summarize(loaded.Document, loaded.Scenario, goal), plan.Result);
        if (context.OutFolder is not null)
        {
            context.Terminal.Say(
                $"Wrote the plan, its chart and {context.OutPath("staffed.json")}, which is the scenario "
                    + "with these servers."
            );
        }

        return code;
    }
}
