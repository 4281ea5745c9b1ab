using System.CommandLine;
using System.Text.Json;
using QueueSim.Cli.Output;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Sensitivity;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Sensitivity;

namespace QueueSim.Cli.Commands;

internal sealed class SensitivityCommand : ToolCommand
{
    private static readonly Option<string[]> By = new("--by")
    {
        Description = "A number to vary, as in arrivals.rate. May be repeated; by default, every rate and mean.",
        HelpName = "PATH",
    };

    public SensitivityCommand()
        : base(
            "sensitivity",
            "Say how much each measure moves with each rate, mean or named number.",
            "queuesim sensitivity bank.json",
            "queuesim sensitivity bank.json --by service.mean --by servers --out slopes"
        )
    {
        Add(Flags.File);
        Add(By);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        SensitivityResult found = context.WithProgress(options =>
            loaded.Use(_ =>
                new SensitivityStudy(context.Simulator, loaded.Document, context.Vocabulary, options).Run(
                    context.Get(By) ?? []
                )
            )
        );
        void WriteFields(Utf8JsonWriter writer) => SensitivityData.WriteFields(writer, found.Slopes);
        void WriteCsv(TextWriter output) => CsvTable.Write(output, SensitivityData.Sheet(found.Slopes));
        int code = ResultOutput.Print(
            context,
            found.Result,
            loaded.Scenario.Start,
            WriteFields,
            () => PrintTable(context, found),
            WriteCsv
        );
        if (context.OutFolder is { } folder)
        {
            using var csv = new StringWriter();
            WriteCsv(csv);
            ResultOutput.Save(
                context,
                found.Result,
                loaded.Scenario.Start,
                WriteFields,
                SensitivityData.Sheet(found.Slopes)
            );
            folder.Write("sensitivities.csv", csv.ToString());
            folder.Write(new ChartFile("tornado.svg", TornadoChart.Of(found)));
        }

        return code;
    }

    private static void PrintTable(CommandContext context, SensitivityResult found)
    {
        string confidence = Numbers.Percent(found.Result.Confidence) + " CI";
        string? unit = found.Result.TimeUnit;
        bool hasPolicies = found.Result.Results.DistinctBy(row => row.Policy).Count() > 1;
        var table = new TextTable("Number", "Now", "Change", "Slope", confidence, "Elasticity").AlignRight(1, 3, 4, 5);
        foreach (var slopes in found.Slopes.GroupBy(slope => slope.Level))
        {
            table.AddHeading(
                Cells.Title(slopes.Key.Measure, unit) + (hasPolicies ? $", under \"{slopes.Key.Policy}\"" : "")
            );
            foreach (Slope slope in slopes)
            {
                double halfWidth = (slope.Upper - slope.Lower) / 2;
                table.Add(
                    "  " + slope.Parameter.Path,
                    double.IsNaN(slope.Parameter.Value) ? "shifts" : Numbers.Plain(slope.Parameter.Value),
                    slope.Change is null ? ""
                        : slope.Change > 0 ? "one more"
                        : "one fewer",
                    Signed(slope.Value, halfWidth),
                    Numbers.Margin(slope.Value, slope.Lower, slope.Upper),
                    double.IsNaN(slope.Elasticity)
                        ? ""
                        : Signed(slope.Elasticity, Math.Abs(slope.ElasticityOf(halfWidth)))
                );
            }
        }

        context.Print(table);
        context.Out.WriteLine();
        context.Terminal.Paragraph(
            "A slope is the measure's change for each unit of the number"
                + (unit is null ? "" : $", with times in {unit} and rates per {unit}")
                + ". An elasticity of 2 means that 1% more of the number brings 2% more of the measure. "
                + "The measures as they stand:"
        );
    }

    private static string Signed(double value, double halfWidth) =>
        (value > 0 ? "+" : "") + Numbers.Within(value, halfWidth);
}
