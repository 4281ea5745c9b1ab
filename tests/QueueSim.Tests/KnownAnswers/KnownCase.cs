using System.Text.Json;
using QueueSim.Scenarios;

namespace QueueSim.Tests.KnownAnswers;

/// <summary>
/// A right value, from a formula, a Markov chain or a very long run, with that source's own uncertainty.
/// </summary>
public sealed record Expectation(
    string Measure,
    double Value,
    double Uncertainty = 0,
    string? Policy = null,
    string? Baseline = null,
    double? MinGain = null,
    double? Gain = null,
    double? From = null
)
{
    /// <summary>The values are written to ten digits.</summary>
    public double Rounding => 1e-8 * Math.Abs(Value) + (Value == 0 ? 1e-12 : 0);
}

/// <summary>A scenario whose answer is known, as the files in Cases give it.</summary>
public sealed record KnownCase(string Name, JsonElement Scenario)
{
    public static IReadOnlyList<KnownCase> All { get; } =
    [
        .. from file in Directory.GetFiles(ProjectFolder.Of("tests/QueueSim.Tests/KnownAnswers/Cases")).Order()
        from known in JsonSerializer.Deserialize<KnownCase[]>(File.ReadAllText(file), JsonSerializerOptions.Web)
        select known with
        {
            Name = $"{Path.GetFileNameWithoutExtension(file)}/{known.Name}",
        },
    ];

    public Expectation[] Expect { get; init; } = [];

    public string[] Estimators { get; init; } = ["raw", "auto"];

    /// <summary>How many seeds it takes to judge the intervals, for a case that is about them.</summary>
    public int? Seeds { get; init; }

    /// <summary>The same, where a run may warn in place of covering.</summary>
    public int? Trust { get; init; }

    /// <summary>The greatest share of those runs that may.</summary>
    public double MayWarn { get; init; }

    /// <summary>For each estimator, the least ratio of the raw variance to its own.</summary>
    public Dictionary<string, double>? Gains { get; init; }

    /// <summary>Words that the message must hold, for a scenario that must be refused.</summary>
    public string[]? Refusal { get; init; }

    public ScenarioDocument Document() => ScenarioDocument.Parse(Scenario.GetRawText());

    public override string ToString() => Name;
}
