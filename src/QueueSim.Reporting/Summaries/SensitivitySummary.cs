using System.Text.Json;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Sensitivity;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sensitivity;

namespace QueueSim.Reporting.Summaries;

/// <summary>The slopes, above the measures as they stand.</summary>
internal sealed class SensitivitySummary(SensitivityResult found, ClockStart? start) : RunSummary(found.Result, start)
{
    public override IEnumerable<ChartFile> Charts() => [new("tornado.svg", TornadoChart.Of(found))];

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts) =>
        [.. base.Files(charts), OutputFile.Csv("sensitivities.csv", WriteRows), .. charts];

    protected override void WriteFields(Utf8JsonWriter writer) => SensitivityData.WriteFields(writer, found.Slopes);

    protected override void WriteRows(TextWriter output) => CsvTable.Write(output, SensitivityData.Sheet(found.Slopes));

    protected override IEnumerable<Sheet> OwnSheets() => [SensitivityData.Sheet(found.Slopes)];

    protected override IEnumerable<Passage> Opening()
    {
        string confidence = Numbers.Percent(found.Result.Confidence) + " CI";
        string? unit = found.Result.TimeUnit;
        bool hasPolicies = found.Result.Results.DistinctBy(row => row.Policy).Count() > 1;
        var table = new TableBuilder("Number", "Now", "Change", "Slope", confidence, "Elasticity").AlignRight(
            1,
            3,
            4,
            5
        );
        foreach (var slopes in found.Slopes.GroupBy(slope => slope.Level))
        {
            table.AddHeading(
                Cells.Title(slopes.Key.Measure, unit) + (hasPolicies ? $", under \"{slopes.Key.Policy}\"" : "")
            );
            foreach (Slope slope in slopes)
            {
                double halfWidth = (slope.Upper - slope.Lower) / 2;
                table.Add(
                    slope.Parameter.Path,
                    double.IsNaN(slope.Parameter.Value) ? "shifts" : Numbers.Plain(slope.Parameter.Value),
                    slope.Change is null ? ""
                        : slope.Change > 0 ? "one more"
                        : "one fewer",
                    Numbers.Signed(slope.Value, halfWidth),
                    Numbers.Margin(slope.Value, slope.Lower, slope.Upper),
                    double.IsNaN(slope.Elasticity)
                        ? ""
                        : Numbers.Signed(slope.Elasticity, Math.Abs(slope.ElasticityOf(halfWidth)))
                );
            }
        }

        yield return table.ToTable();
        yield return new Paragraph(
            "A slope is the measure's change for each unit of the number"
                + (unit is null ? "" : $", with times in {unit} and rates per {unit}")
                + ". An elasticity of 2 means that 1% more of the number brings 2% more of the measure. "
                + "The measures as they stand:"
        );
    }
}
