using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Rostering;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Format;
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

        LoadedScenario loaded = needs is null ? context.Load() : LoadForNeeds(context);
        StaffingGoal goal = StaffingFlags.GoalOf(context, loaded.Scenario, context.Get(Pool) is { } pool ? [pool] : []);
        if (goal.Interval is not (> 0 and <= Limits.Magnitude))
        {
            throw new InputException("--interval must be longer than 0, as in 30min.");
        }

        int[]? counts = needs is null ? null : NeedsFile.Read(needs, goal.Interval.Value);
        context.NoteInputs(needs);
        var solver = new CpSatSolver(loaded.Scenario.Run.Seed, context.Cancellation);
        RosterPlan plan = context.WithProgress(options =>
            loaded.Use(scenario =>
                counts is null
                    ? new RosterSearch(context.Simulator, solver, scenario, goal, context.Get(Overall), options).Find()
                    : Covering.Plan(solver, scenario, goal, counts, options.Cancellation)
            )
        );
        var output = new RosterOutput(context, loaded, goal, plan);
        int code = output.Print();
        output.Save();
        return code;
    }

    /// <summary>Given needs take only prices and a period from the model, so it may be missing or unfinished.</summary>
    private static LoadedScenario LoadForNeeds(CommandContext context)
    {
        ScenarioDocument document = context.LoadDocument(context.Get(Flags.File));
        bool Has(string key) => document.Root.Descendants().Any(node => node[key] is { IsNull: false });
        return Has("arrivals") && Has("service")
            ? context.Load()
            : new(document, document.Read<Scenario>(ScenarioFormat.WithoutModel, context.Vocabulary));
    }
}
