using System.CommandLine;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Rostering;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Commands;

internal sealed class RosterCommand : ToolCommand
{
    private static readonly Option<string> Needs = new("--needs")
    {
        Description = "In place of targets: a CSV file whose column servers has a row for each interval.",
        HelpName = "CSV",
    };
    private static readonly Option<bool> Overall = new("--overall")
    {
        Description = "The targets hold over the whole horizon, and not in each interval.",
        Arity = ArgumentArity.Zero,
    };
    private static readonly Option<string> Pool = new("--pool")
    {
        Description = "The pool whose shifts they are.",
        HelpName = "NAME",
    };

    public RosterCommand()
        : base(
            "roster",
            "Find the cheapest shifts that meet the targets, or that cover given counts.",
            "queuesim roster calls.json --target \"serviceLevel(20s)>=0.8\" --interval 30min --out roster",
            "queuesim roster shifts.json --needs plan/shifts.csv --interval 30min"
        )
    {
        Add(Flags.File);
        Option[] own =
        [
            StaffingFlags.Targets,
            Overall,
            Needs,
            StaffingFlags.Interval,
            StaffingFlags.Station,
            Pool,
            StaffingFlags.Policy,
        ];
        Array.ForEach(own, Add);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        string? needs = context.Get(Needs);
        bool hasTargets = context.Get(StaffingFlags.Targets) is { Length: > 0 };
        string? problem =
            hasTargets == needs is not null
                ? "Give either --target, as in \"serviceLevel(20s)>=0.8\", or --needs with a CSV file."
            : context.Get(StaffingFlags.Interval) is null
                ? "Give --interval, as in 30min: shifts and breaks start on its multiples."
            : needs is not null && context.Get(Overall)
                ? "--overall goes with --target. Given needs hold in every interval."
            : null;
        if (problem is not null)
        {
            throw new InputException(problem);
        }

        LoadedScenario loaded = context.Load(
            context.Get(Flags.File),
            needs is null ? null : document => document.ReadShifts(context.Vocabulary)
        );
        StaffingGoal goal = StaffingFlags.GoalOf(context, loaded.Scenario, context.Get(Pool) is { } pool ? [pool] : []);
        context.NoteInputs(needs);
        RosterPlan plan = context.WithProgress(options =>
            loaded.Use(scenario =>
                needs is null
                    ? context.Simulator.Roster(scenario, goal, context.Get(Overall), options)
                    : scenario.CoverFile(needs, goal, options)
            )
        );
        int code = context.Deliver(
            plan.Summarize(loaded.Document, loaded.Scenario, goal, context.CommandLine),
            plan.Result
        );
        if (context.OutFolder is not null)
        {
            context.Terminal.Say(
                $"Wrote the report {context.OutPath("report.html")}, and the workbook {context.OutPath("roster.xlsx")}."
            );
        }

        return code;
    }
}
