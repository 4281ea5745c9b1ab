using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>The top level of a scenario: its labels, its policies, and what to estimate.</summary>
internal static class ScenarioFormat
{
    private const int Version = 1;

    private static readonly Shape TimeUnit = new(
        at =>
            Units.Find(at.Node.Text)
            ?? at.Refuse($"{at.Node} is not a unit of time; use {Spelling.Choice(Units.Names)}."),
        Scalars.Word(Units.Names).Schema
    );

    private static readonly Shape FormatVersion = new Shape(Scalars.Whole(1, int.MaxValue).Read, _ => new JsonObject
    {
        ["const"] = Version,
    }).Then<long>(
        (version, at) =>
            version == Version
                ? version
                : at.Refuse($"this release reads format {Version}, not {version}; update QueueSim.")
    );

    private static readonly Shape Measure = new Shape(Scalars.Text.Read, _ => MeasureSchema()).Then<string>(
        (text, at) => new Field(text, at, MeasureText.Parse(text, at.Reading.TimeUnit))
    );

    // A lone measure is a list of one, so that --set measures=meanWait works.
    private static readonly Shape Measures = Shape.Either(
        node => !node.IsString,
        Measure.List<Field>(Limits.Measures, least: 0),
        Measure.Then<Field>((one, _) => new[] { one })
    );

    private static readonly Shape Policy = new Form([
        Key.Required("name", Scalars.Name, "The policy's name, as results show it."),
        .. ModelFormat.Keys,
    ])
        .Partial()
        .Within(at =>
            at.Node["name"] is { IsWord: true, Text.Length: > 0 } name
                ? at with
                {
                    Policy = Spelling.Excerpt(name.Text.Trim()),
                    Key = "",
                }
                : at
        );

    private static readonly Shape Run = new Form(
        new(
            "precision",
            Scalars.Number(Bounds.Fraction),
            "The interval's half-width over the estimate, which every measure must reach. Default: 0.01."
        ),
        new(
            "replications",
            Scalars.Whole(1, Limits.RunSize),
            "A fixed number of replications of a finite horizon, in place of a precision."
        ),
        new(
            "customers",
            Scalars.Whole(1, Limits.RunSize),
            "A fixed number of customers counted in the steady state, in place of a precision."
        ),
        new(
            "warmup",
            Scalars.Whole(0, Limits.RunSize),
            "The customers discarded at the start of each chain. Default: chosen automatically."
        ),
        new(
            "confidence",
            Scalars.Number(Bounds.Fraction),
            "The chance that an interval covers the truth. Default: 0.95."
        ),
        new("seed", Scalars.Whole(long.MinValue, long.MaxValue), "The same seed gives the same results. Default: 1."),
        new(
            "maxSeconds",
            Scalars.Number(new Bounds(0, 1e9, ExcludesLeast: true)),
            "The time limit. Default: 60, or none for a run of a fixed size."
        )
        {
            Mistaken = ["timeout", "timeLimit"],
        }
    ).Build(BuildRun);

    private static readonly Shape Top = new Form([
        new("$schema", Scalars.Text, "Where editors find this schema."),
        new("formatVersion", FormatVersion, "The version of the scenario format: 1.") { Mistaken = ["version"] },
        new("name", Scalars.Text, "A title for reports.") { Mistaken = ["title"] },
        new("description", Scalars.Text, "What the scenario is about.") { Mistaken = ["comment", "notes"] },
        new(
            "timeUnit",
            TimeUnit,
            "The unit of every plain time and rate. With it, a time may be written as \"90s\" and a rate "
                + "as \"200/h\"."
        )
        {
            Mistaken = ["unit", "units"],
        },
        new(
            "start",
            Scalars.Text.Then<string>((text, _) => ClockText.Parse(text)),
            "The clock at time 0, as \"07:30\" or \"2026-03-12 07:30\". Default: the first timestamp of a trace."
        ),
        .. ModelFormat.Keys,
        new(
            "measures",
            Measures,
            "What to estimate, as in meanWait or serviceLevel(20s)[desk]. Default: a useful set for the model."
        )
        {
            Mistaken = ["metrics", "outputs"],
        },
        new(
            "window",
            Quantities.Duration,
            "A length of time. The measures are also given for each such stretch of the horizon or period."
        ),
        new(
            "policies",
            Policy.List<Fields>(Limits.Policies),
            "The systems to compare. Each replaces the keys that it names, and the first is the baseline."
        ),
        new(
            "estimator",
            Scalars.Text,
            "The estimator, or several joined with +, as in lindley+control. Default: auto."
        ),
        new("run", Run, "When to stop, and the seed."),
        RosterFormat.Roster,
    ]).Partial();

    public static Shape Scenario { get; } = Top.Then<Fields>((fields, _) => Build(fields)).Within(ClockSetting.Apply);

    /// <summary>A scenario with no policies, for a file that has only a roster's rules.</summary>
    public static Shape WithoutModel { get; } =
        Top.Then<Fields>((fields, _) => Build(fields, [], [])).Within(ClockSetting.Apply);

    private static Scenario? Build(Fields top)
    {
        Policy[]? policies = Policies(top);
        Measure[] measures = ResolveMeasures(top.Find<Field[]>("measures") ?? [], policies);
        return policies is null ? null : Build(top, policies, measures);
    }

    private static Scenario Build(Fields top, Policy[] policies, Measure[] measures)
    {
        return new Scenario
        {
            Name = top.Find<string>("name"),
            Description = top.Find<string>("description"),
            TimeUnit = top.At.Reading.TimeUnit,
            Start = top.At.Reading.Start,
            Policies = policies,
            Measures = measures,
            Window = top.Optional<double>("window"),
            Estimator = top.Find<string>("estimator")?.Trim() ?? "auto",
            Run = top.Find<RunSettings>("run") ?? new RunSettings(),
            Roster = RosterFormat.In(top),
        };
    }

    private static Policy[]? Policies(Fields top)
    {
        var assembler = new ModelAssembler(top);
        if (!top.Has("policies"))
        {
            QueueModel? only = assembler.Assemble(null);
            assembler.CheckOverridesTookEffect();
            return only is null ? null : [new Policy("default", only)];
        }

        Fields[] entries = top.Find<Fields[]>("policies") ?? [];
        HashSet<string> names = new(Spelling.Comparer);
        List<Policy> policies = [];
        foreach (Fields entry in entries)
        {
            string? name = entry.Find<string>("name");
            if (name is not null && !names.Add(name))
            {
                entry.Refuse("name", "two policies have this name; rename one.");
            }

            if (assembler.Assemble(entry) is { } model && name is not null)
            {
                policies.Add(new Policy(name, model));
            }
        }

        assembler.CheckOverridesTookEffect();
        return policies.Count > 0 && policies.Count == entries.Length ? [.. policies] : null;
    }

    private static Measure[] ResolveMeasures(Field[] written, Policy[]? policies)
    {
        HashSet<string> spellings = new(Spelling.Comparer);
        foreach (Field repeat in written.Where(field => !spellings.Add(field.Name.Trim())))
        {
            repeat.At.Refuse($"{repeat.At.Node} is listed twice; keep one.");
        }

        return policies is null
            ? []
            :
            [
                .. written
                    .Select(field =>
                        field.At.Reading.Guard(field.At, () =>
                            MeasureText.Resolve((MeasureText.Parsed)field.Value!, policies)
                        )
                    )
                    .OfType<Measure>(),
            ];
    }

    private static object? BuildRun(Fields run)
    {
        // A fixed size overrules a precision, unless only the precision was asked for on the command line.
        bool wantsPrecision = run.Has("precision") && run["precision"]!.At.Node.IsOverridden;
        long? Size(string name) =>
            wantsPrecision && run[name]?.At.Node.IsOverridden != true ? null : run.Optional<long>(name);

        var defaults = new RunSettings();
        return run.Has("replications") && run.Has("customers")
            ? run.At.Refuse(
                "give either `replications`, for a finite horizon, or `customers`, for the steady state, but not both."
            )
            : new RunSettings
            {
                Precision = run.Optional<double>("precision") ?? defaults.Precision,
                Replications = Size("replications"),
                Customers = Size("customers"),
                WarmUp = run.Optional<long>("warmup"),
                Confidence = run.Optional<double>("confidence") ?? defaults.Confidence,
                Seed = run.Optional<long>("seed") ?? defaults.Seed,
                MaxSeconds = run.Optional<double>("maxSeconds"),
            };
    }

    private static JsonObject MeasureSchema()
    {
        string Keywords(bool takeArgument) =>
            string.Join(
                '|',
                MeasureText.Kinds.Where(kind => kind.TakesArgument() == takeArgument).Select(kind => kind.Keyword())
            );
        return new JsonObject
        {
            ["type"] = "string",
            ["pattern"] = $@"^({Keywords(false)}|({Keywords(true)})\(.+\))(\[.+\])?$",
            ["examples"] = Scalars.Strings(
                MeasureText.Kinds.Select(kind =>
                    kind.Keyword()
                    + (
                        kind.IsQuantile() ? "(0.95)"
                        : kind.TakesThreshold() ? "(1)"
                        : ""
                    )
                )
            ),
        };
    }
}
