using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>Reads a fit's service times and waits, in the scenario's unit.</summary>
internal sealed class DurationReader(FitOptions options, string timeUnit)
{
    // More zeros than this are seldom services, unless the times are rounded to about their mean.
    private const double SuspectShareOfZeros = 0.02;

    /// <summary>After <see cref="Services"/>: where a scenario finds the same values, if it can.</summary>
    public ColumnSource? Source { get; private set; }

    public static string? Unit(string? word) =>
        word is null
            ? null
            : Units.Find(word)
                ?? throw new InputException(
                    $"\"{Spelling.Excerpt(word)}\" is not a unit of time; use {Spelling.Choice(Units.Names)}."
                );

    /// <summary>The unit that the flags or the column's name give the service times.</summary>
    public static string? ServiceUnit(FitOptions options, CsvLog log) =>
        !options.HasServices ? null
        : Unit(options.ServiceUnit) is { } given ? given
        : ColumnSum.Parse(options.Service, log) is null ? log.UnitOf(options.ServiceStart ?? options.Service)
        : null;

    /// <summary>A value for each row, in the file's order; NaN for those who were not served.</summary>
    /// <param name="log">The file that holds them.</param>
    /// <param name="isServed">The rows whose cells count; null for all.</param>
    /// <param name="ofServed">The conditions that pick those rows.</param>
    public double[] Services(CsvLog log, bool[]? isServed, IEnumerable<string> ofServed)
    {
        var sum = ColumnSum.Parse(options.Service, log);
        string?[] columns =
            sum is not null ? [.. sum.Terms.Select(term => term.Column)]
            : options.ServiceStart is null ? [options.Service]
            : [options.ServiceStart, options.ServiceEnd];
        List<string> conditions = [.. ofServed];
        foreach (string? column in options.SkipEmptyService ? columns : [])
        {
            bool[] isEmpty = log.Test(log.Find(column), CsvText.IsEmpty);
            conditions.AddRange(
                isEmpty.Contains(true) ? [ColumnSource.NameFor(log, column ?? log.NameOf(null)) + "!="] : []
            );
            isServed = [.. isEmpty.Select((empty, row) => !empty && isServed?[row] != false)];
        }

        var served = log.With(log.Options with { CureForEmpty = CureForEmpty() });
        served = isServed is null ? served : served.Only(isServed);
        double[] values =
            isServed?.Contains(true) == false ? []
            : sum is not null ? Sum(served, sum)
            : Column(served, columns[0]);
        Source = Source?.Where(conditions);
        if (!Array.Exists(values, value => value > 0))
        {
            throw log.Source.Refusal("No service time is above 0. Name another column, or leave it out.");
        }

        WarnOfZeros(log, values);
        int next = 0;
        return isServed is null ? values : Array.ConvertAll(isServed, each => each ? values[next++] : double.NaN);
    }

    public double[] Waits(CsvLog log, string column)
    {
        string cure =
            "Write 0 if there was no wait, or leave such rows out with "
            + $"{log.Options.Spell("where", log.NameOf(column) + "!=")}.";
        string unit = log.UnitOf(column) ?? Unit(options.ServiceUnit) ?? timeUnit;
        if (log.HoldsNumbers(column) && (unit != timeUnit || options.TimeUnit is null or "d"))
        {
            log.Note($"The waits are taken to be in {unit}.");
        }

        return Scaled(
            log.With(log.Options with { CureForEmpty = cure }).Durations(column, Units.SecondsIn(unit)),
            unit
        );
    }

    private string CureForEmpty() =>
        options.Count is not null
            ? "Fill it in."
            : "If such customers were never served, add --skip-empty, or say who gave up with "
                + "--outcome and --abandoned.";

    private double ScaleOf(string unit) => Units.SecondsIn(unit) / Units.SecondsIn(timeUnit);

    private double[] Scaled(IEnumerable<double> values, string unit)
    {
        double scale = ScaleOf(unit);
        return [.. values.Select(value => value * scale)];
    }

    private double[] Sum(CsvLog log, ColumnSum sum)
    {
        string unit = Unit(options.ServiceUnit) ?? timeUnit;
        var terms = sum
            .Terms.Select(term =>
                (term.Column, Factor: term.Factor * (log.HoldsNumbers(term.Column) ? ScaleOf(unit) : 1))
            )
            .ToList();
        double constant = sum.Constant * ScaleOf(unit);
        Source = ColumnSource.Of(log, terms) is { } source ? source with { Add = constant } : null;
        SayUnit(log, unit, isNamed: false);
        return
        [
            .. WeightedSum
                .Of(log, terms, column =>
                    log.HoldsNumbers(column) ? log.Numbers(column) : log.Durations(column, Units.SecondsIn(timeUnit))
                )
                .Select(value => Math.Max(0, value + constant)),
        ];
    }

    private double[] Column(CsvLog log, string? column)
    {
        bool arePlain = log.HoldsNumbers(column) && (options.ServiceStart is null || log.HoldsPlainTimes(column));
        string? named = CsvText.UnitIn(log.NameOf(column));
        string unit = arePlain ? Unit(options.ServiceUnit) ?? named ?? timeUnit : timeUnit;
        if (arePlain)
        {
            SayUnit(log, unit, named is not null);
        }

        if (options is { ServiceStart: { } from, ServiceEnd: { } to })
        {
            return Scaled(log.Between(from, to, Units.SecondsIn(unit)), unit);
        }

        Source = ColumnSource.Of(log, (column ?? log.NameOf(null), ScaleOf(unit)));
        return Scaled(log.Durations(column, Units.SecondsIn(unit)), unit);
    }

    private void SayUnit(CsvLog log, string unit, bool isNamed)
    {
        if (options.ServiceUnit is not null)
        {
            return;
        }

        if (unit == "d" && !isNamed)
        {
            log.Warn(
                "The service times are only assumed to be in days, as the arrivals are. If they are in seconds or "
                    + "minutes, add --service-unit s or --service-unit min."
            );
        }
        else if (unit != timeUnit || options.TimeUnit is null)
        {
            log.Note(
                $"The service times are plain numbers, taken to be in {unit}"
                    + $"{(isNamed ? " from the column's name" : "")}; --service-unit says otherwise."
            );
        }
    }

    private void WarnOfZeros(CsvLog log, double[] values)
    {
        int zeros = values.Count(value => value == 0);
        double least = values.Where(value => value > 0).Min();

        // Rounding gives about half as many zeros as values of one tick.
        if (
            options.Outcome is null
            && zeros > Math.Max(SuspectShareOfZeros * values.Length, 2 * values.Count(value => value == least))
        )
        {
            log.Warn(
                $"{zeros:N0} of the {values.Length:N0} service times are 0. If those customers hung up, they were not "
                    + "served, and make the service look short: say who they are with --outcome and --abandoned, as in "
                    + $"--outcome {CsvText.Show(options.Service ?? "COLUMN")} --abandoned 0."
            );
        }
    }
}
