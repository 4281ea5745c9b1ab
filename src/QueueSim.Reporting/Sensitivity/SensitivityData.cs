using System.Text.Json;
using QueueSim.Reporting.Data;
using QueueSim.Studies.Sensitivity;

namespace QueueSim.Reporting.Sensitivity;

/// <summary>Slopes for programs. JSON and CSV have the same fields.</summary>
internal static class SensitivityData
{
    private static readonly (string Name, Func<Slope, string> Of)[] Names =
    [
        ("policy", slope => slope.Level.Policy),
        ("measure", slope => slope.Level.Measure),
        ("parameter", slope => slope.Parameter.Path),
    ];

    private static readonly (string Name, Func<Slope, double?> Of)[] Figures =
    [
        ("value", slope => slope.Parameter.Value),
        ("change", slope => slope.Change),
        ("step", slope => slope.Step),
        ("estimate", slope => slope.Value),
        ("standardError", slope => slope.StandardError),
        ("lower", slope => slope.Lower),
        ("upper", slope => slope.Upper),
        ("elasticity", slope => slope.Elasticity),
    ];

    public static void WriteFields(Utf8JsonWriter writer, IReadOnlyList<Slope> slopes) =>
        writer.WriteObjects("sensitivities", slopes, (_, slope) =>
        {
            Array.ForEach(Names, field => writer.WriteString(field.Name, field.Of(slope)));
            Array.ForEach(Figures, field => writer.WriteFinite(field.Name, field.Of(slope)));
        });

    public static Sheet Sheet(IReadOnlyList<Slope> slopes) =>
        new(
            "Sensitivities",
            [.. Names.Select(field => field.Name), .. Figures.Select(field => field.Name)],
            [
                .. slopes.Select(slope =>
                    (object?[])
                        [
                            .. Names.Select(field => field.Of(slope)),
                            .. Figures.Select(field => (object?)field.Of(slope)),
                        ]
                ),
            ]
        );
}
