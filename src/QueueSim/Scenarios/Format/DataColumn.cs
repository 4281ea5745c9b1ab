using QueueSim.Model;
using QueueSim.Scenarios.Csv;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// A column of a CSV file that a scenario names. It is read once for a document and all that derive from it.
/// </summary>
internal sealed record DataColumn(string Path, string? Column, DateOrder? Order)
{
    public static Key File { get; } = new("file", Scalars.Text, "A CSV file, found relative to the scenario.");

    public static Key Name { get; } =
        new("column", Scalars.Text, "The column's name. It may be left out if the file has only one.");

    public static Key[] Keys { get; } =
    [
        File,
        Name,
        new(
            "dateOrder",
            Scalars.Word<DateOrder>(),
            "How to read a date such as 03/04/2026, where the file does not settle it."
        ),
    ];

    public static IEnumerable<string> FileNames(Node root) => root.Descendants().Select(FileIn).OfType<string>();

    /// <summary>The column that an object's keys name, if they name one.</summary>
    public static DataColumn? In(Node node, Reading reading) =>
        FileIn(node) is { } file
            ? new(
                reading.Cache.PathOf(file),
                node["column"] is { IsWord: true } column ? column.Text : null,
                CsvOptions.ParseDateOrder(node["dateOrder"]?.Text ?? "")
            )
            : null;

    /// <summary>Reads the file that an object names, or else gives its own list.</summary>
    public static double[] ValuesOf(Fields fields, string list, Func<DataColumn, double[]> read)
    {
        if (fields.Has("file"))
        {
            return read(
                In(fields.At.Node, fields.At.Reading)
                    ?? throw new InputException("`file` is not a file's name; give one.")
            );
        }

        return fields.Has("column") || fields.Has("dateOrder")
            ? throw new InputException($"`column` and `dateOrder` go with `file`, not with `{list}`; remove them.")
            : fields.Numbers(list);
    }

    /// <summary>Numbers, or with a unit lengths of time, in the order of the file.</summary>
    public double[] Values(Place at) =>
        at.MayBeNegative && Read(at.Reading, "kind", log => log.HoldsNumbers(Column) ? "numbers" : "times") == "numbers"
            ? Read(at.Reading, "numbers", log => Bounded(log.Numbers(Column)))
            : Read(at.Reading, ("durations", at.IsUnitless ? null : at.Reading.TimeUnit), log => Durations(log, at));

    /// <summary>The same, in the order of the arrivals if a trace comes from this file.</summary>
    public double[] ValuesByArrival(Place at)
    {
        DataColumn? trace = at
            .Reading.FileTraces.Items.Select(node => In(node, at.Reading))
            .FirstOrDefault(each => each?.Path == Path);
        double[] values = Values(at);
        return Reading.Quietly(() => trace?.Arrivals(at.Reading))?.InTimeOrder(values) ?? values;
    }

    /// <summary>Arrival times since the scenario's start, or else since the first timestamp.</summary>
    public ArrivalColumn Arrivals(Reading reading)
    {
        ClockStart? start = reading.IsStartInferred && Since(null).Start == reading.Start ? null : reading.Start;
        return Since(start);

        ArrivalColumn Since(ClockStart? origin) => Read(reading, (reading.TimeUnit, origin), log =>
            {
                ArrivalColumn column = log.Arrivals(Column, UnitOf(reading), origin);
                Bounded(column.Times);
                CheckUnit(log, reading);
                return column;
            });
    }

    private static string? FileIn(Node node) =>
        node["type"] is not null
        && node["file"] is { IsWord: true, Text: var name }
        && !string.IsNullOrWhiteSpace(name)
        && !name.Contains('\0')
            ? name
            : null;

    private static double? UnitOf(Reading reading) =>
        reading.TimeUnit is null ? null : Units.SecondsIn(reading.TimeUnit);

    private double[] Durations(CsvLog log, Place at)
    {
        if (!at.IsUnitless)
        {
            CheckUnit(log, at.Reading);
        }

        return Bounded(log.Durations(Column, at.IsUnitless ? null : UnitOf(at.Reading)));
    }

    // Numbers are taken as they stand, and a name is too weak a sign to refuse them on.
    private void CheckUnit(CsvLog log, Reading reading)
    {
        if (reading.TimeUnit is { } unit && log.UnitOf(Column) is { } named && named != unit)
        {
            reading.Cache.Doubts.Enqueue(
                $"{Path}: column {CsvText.Show(log.NameOf(Column))} seems to be in {named}, but its numbers "
                    + "are taken to be in "
                    + $"the scenario's timeUnit, {unit}. Set timeUnit to \"{named}\", or convert the column and "
                    + "rename it."
            );
        }
    }

    private double[] Bounded(double[] values) =>
        Array.FindIndex(values, value => Math.Abs(value) > Limits.Magnitude) is >= 0 and int row
            ? throw new InputException(
                $"{Path} holds {Spelling.Show(values[row])}, which is past the limit of "
                    + $"{Spelling.Show(Limits.Magnitude)}; correct it."
            )
            : values;

    private T Read<T>(Reading reading, object how, Func<CsvLog, T> read)
        where T : class
    {
        CsvLog log = reading.Cache.Data((Path, Order), () => CsvLog.Open(
                Path,
                new CsvOptions
                {
                    DateOrder = Order,
                    Progress = reading.Cache.Progress,
                    Cancellation = reading.Cache.Cancellation,
                }
            ));
        return reading.Cache.Data((this, how), () =>
        {
            lock (log)
            {
                return read(log);
            }
        });
    }
}
