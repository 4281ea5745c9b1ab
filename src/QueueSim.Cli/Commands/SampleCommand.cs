using System.CommandLine;
using System.Globalization;
using System.Text;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Scenarios;
using QueueSim.Simulation;

namespace QueueSim.Cli.Commands;

internal sealed class SampleCommand : ToolCommand
{
    private const int ValuesBetweenLooks = 4096;
    private const int MostValuesDrawn = 1_000_000;

    private readonly Argument<string> distribution = new("DISTRIBUTION")
    {
        Description = "A distribution as a scenario writes it: JSON text, or a file.",
    };
    private readonly Option<string> count = Flags.Whole(
        "--count",
        "How many values; by default, 10.",
        0,
        long.MaxValue
    );

    public SampleCommand()
        : base(
            "sample",
            "Print values of a distribution, one a line; with --out, draw their histogram too.",
            """queuesim sample '{"type": "gamma", "mean": 3, "sd": 2}' --count 1000"""
        )
    {
        Add(distribution);
        Add(count);
        Add(Flags.Seed);
        Add(Flags.Out);
    }

    public override int Run(CommandContext context)
    {
        Law law = ScenarioText.ReadLaw(context.Get(distribution));
        long wanted = context.GetWhole(count) ?? 10,
            seed = context.GetWhole(Flags.Seed) ?? 1;
        Print(context, law.Values(seed), wanted);
        if (context.Cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }

        if (context.Get(Flags.Out) is not null)
        {
            context.NoteInputs(context.Get(distribution));
            Figure chart = law.Histogram(law.Values(seed).Take((int)Math.Min(wanted, MostValuesDrawn)));
            context.OutFolder!.Write(chart.FileName, stream => stream.Write(Encoding.UTF8.GetBytes(chart.ToSvg())));
        }

        return ExitCode.Done;
    }

    private static void Print(CommandContext context, IEnumerable<double> series, long wanted)
    {
        using IEnumerator<double> values = series.GetEnumerator();
        Span<char> digits = stackalloc char[32];
        for (long i = 1; i <= wanted && values.MoveNext(); i++)
        {
            values.Current.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            context.Out.WriteLine(digits[..length]);
            if (
                i % ValuesBetweenLooks == 0
                && (context.Cancellation.IsCancellationRequested || context.Terminal.ReaderHasLeft())
            )
            {
                break;
            }
        }
    }
}
