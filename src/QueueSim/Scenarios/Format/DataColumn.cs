using QueueSim.Model;
using QueueSim.Scenarios.Csv;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// A column of a log that a scenario names, or a weighted sum of several. It is read once for a document and all that
/// derive from it.
/// </summary>
/// <param name="Table">The file, and its rows that count.</param>
/// <param name="Column">The column; null if it is the only one, or there is a sum.</param>
/// <param name="Sum">The columns of a sum, with their factors.</param>
internal sealed record DataColumn(DataTable Table, string? Column, Node? Sum)
{
    private const int MostTerms = 50;

    private static readonly Shape OneCondition = Scalars.Text.Then<string>((text, _) => Condition.Parse(text));

    public static Key File { get; } =
        new("file", Scalars.Text, "A CSV, gzip or Excel file, found relative to the scenario.");

    /// <summary>The keys that go with <see cref="File"/>.</summary>
    public static Key[] Details { get; } =
    [
        new("column", Scalars.Text, "The column's name. It may be left out if the file has only one."),
        new(
            "columns",
            Quantities.Time(Bounds.Any).ByName(MostTerms),
            "In place of column: several columns, each with its factor. A row's value is their weighted sum."
        ),
        new(
            "where",
            Shape.Either(node => !node.IsString, OneCondition.List<Condition[]>(MostTerms, least: 0), OneCondition),
            "Conditions that a row must meet to be read, each as COLUMN=VALUE or COLUMN!=VALUE."
        ),
        new(
            "date",
            Scalars.Text,
            "The column that gives times of day their dates, or none. Default: it is looked for."
        ),
        new(
            "dateOrder",
            Scalars.Word<DateOrder>(),
            "How to read a date such as 03/04/2026, where the file does not settle it."
        ),
        new("sheet", Scalars.Text, "The sheet of a workbook that has several."),
    ];

    public static Key[] Keys { get; } = [File, .. Details];

    public static IEnumerable<string> FileNames(Node root) => root.Descendants().Select(FileIn).OfType<string>();

    /// <summary>The column that an object's keys name, if they name one.</summary>
    public static DataColumn? In(Node node, Reading reading)
    {
        string? Word(string key) => node[key] is { IsWord: true } word ? word.Text : null;
        return FileIn(node) is { } file
            ? new(
                new(
                    reading.Cache.PathOf(file),
                    Word("sheet"),
                    Word("where") ?? string.Join('\n', (node["where"]?.Items ?? []).Select(item => item.Text).Order()),
                    Word("date"),
                    CsvOptions.ParseDateOrder(Word("dateOrder") ?? "")
                ),
                Word("column"),
                node["columns"] is { IsObject: true, Members.Count: > 0 } sum ? sum : null
            )
            : null;
    }

    /// <summary>The column that an object names; null if it has a list of its own in place of a file.</summary>
    public static DataColumn? Of(Fields fields, string list)
    {
        if (!fields.Has("file"))
        {
            return Array.Find(Details, key => fields.Has(key.Name)) is { } stray
                ? throw new InputException($"`{stray.Name}` goes with `file`, not with `{list}`; remove it.")
                : null;
        }

        return fields.Has("column") && fields.Has("columns")
            ? throw new InputException("give either `column`, or `columns`, but not both.")
            : In(fields.At.Node, fields.At.Reading)
                ?? throw new InputException("`file` is not a file's name; give one.");
    }

    /// <summary>Reads the file that an object names, or else gives its own list.</summary>
    public static IReadOnlyList<double> ValuesOf(
        Fields fields,
        string list,
        Func<DataColumn, IReadOnlyList<double>> read
    ) => Of(fields, list) is { } column ? read(column) : fields.Numbers(list);

    /// <summary>Numbers, or with a unit lengths of time, in the order of the file.</summary>
    public IReadOnlyList<double> Values(Place at) =>
        Read(at.Reading, (at.MayBeNegative, at.IsUnitless, at.Reading.TimeUnit), log => Values(log, at).Settled());

    /// <summary>The same, in the order of the arrivals if a trace comes from this file.</summary>
    public IReadOnlyList<double> ValuesByArrival(Place at)
    {
        DataColumn[] traces =
        [
            .. at
                .Reading.FileTraces.Items.Select(node => In(node, at.Reading))
                .OfType<DataColumn>()
                .Where(each => each.Table.IsSameSheet(Table)),
        ];
        DataColumn? trace = Array.Find(traces, each => each.Table.Where == Table.Where);
        var values = Values(at);
        if (trace is null && traces.Length > 0)
        {
            throw new InputException(
                "this sequence and the trace from its file have different rows, so arrivals would not get their own "
                    + "values; give both the same `where`."
            );
        }

        return Reading.Quietly(() => trace?.Arrivals(at.Reading)) is { WasInOrder: false } arrivals
            ? arrivals.InTimeOrder(values.ToArray())
            : values;
    }

    /// <summary>Arrival times since the scenario's start, or else since the first timestamp.</summary>
    public ArrivalColumn Arrivals(Reading reading)
    {
        ClockStart? start = reading.IsStartInferred && Since(null).Start == reading.Start ? null : reading.Start;
        return Since(start);

        ArrivalColumn Since(ClockStart? origin) => Read(reading, (reading.TimeUnit, origin), log =>
            {
                var column = Sum is null
                    ? log.Arrivals(Column, UnitOf(reading), origin)
                    : new ArrivalColumn(Values(log, new Place(Sum, "", reading)), origin);
                CheckBounds(column.Times);
                CheckUnit(log, reading);
                return column;
            });
    }

    /// <summary>The mean count of each interval from time 0, over the periods that a report covers.</summary>
    public double[] Counts(Place at, double interval, double? period) =>
        Read(at.Reading, (interval, period, at.Reading.TimeUnit, at.Reading.Start), log =>
        {
            var plain = at with { IsUnitless = true, MayBeNegative = false };
            var report = new CountReport(log, Column ?? Sum?.Members[0].Name, null, rows =>
                Values(rows, plain).ToArray()
            );
            return new ReportSteps(report).Counts(
                interval * UnitOf(at.Reading) * Timestamp.Second,
                period / interval,
                at.Reading.Start
            );
        });

    private static string? FileIn(Node node) =>
        node["type"] is not null
        && node["file"] is { IsWord: true, Text: var name }
        && !string.IsNullOrWhiteSpace(name)
        && !name.Contains('\0')
            ? name
            : null;

    private static double? UnitOf(Reading reading) =>
        reading.TimeUnit is null ? null : Units.SecondsIn(reading.TimeUnit);

    private Spool<double> Values(CsvLog log, Place at)
    {
        Spool<double> Read(string? column) =>
            (at.MayBeNegative || Sum is not null) && log.HoldsNumbers(column)
                ? log.Numbers(column)
                : log.Durations(column, at.IsUnitless ? null : UnitOf(at.Reading));
        var values = Sum is null
            ? Read(Column)
            : WeightedSum.Of(
                log,
                [
                    .. Sum
                        .Members.Where(term => !term.Value.IsNull)
                        .Select(term => (term.Name, FactorIn(term.Value, at))),
                ],
                Read,
                at.MayBeNegative
            );
        CheckBounds(values);
        if (!at.IsUnitless && !at.MayBeNegative)
        {
            CheckUnit(log, at.Reading);
        }

        return values;
    }

    private static double FactorIn(Node factor, Place at) => Units.ParseTime(factor.Text, at.Reading.TimeUnit);

    // Numbers are taken as they stand, and a name is too weak a sign to refuse them on.
    private void CheckUnit(CsvLog log, Reading reading)
    {
        if (Sum is null && reading.TimeUnit is { } unit && log.UnitOf(Column) is { } named && named != unit)
        {
            log.Warn(
                $"column {CsvText.Show(log.NameOf(Column))} seems to be in {named}, but its numbers are taken to be in "
                    + $"the scenario's timeUnit, {unit}. Set timeUnit to \"{named}\", or give `columns` with a factor, "
                    + $"as in {{ {CsvText.Show(log.NameOf(Column))}: \"1{named}\" }}."
            );
        }
    }

    private void CheckBounds(IEnumerable<double> values)
    {
        if (values.FirstOrDefault(value => !(Math.Abs(value) <= Limits.Magnitude)) is not 0 and var large)
        {
            throw new InputException(
                $"{Table.Path} holds {Spelling.Show(large)}, which is past the limit of "
                    + $"{Spelling.Show(Limits.Magnitude)}; correct it."
            );
        }
    }

    private T Read<T>(Reading reading, object how, Func<CsvLog, T> read)
        where T : class
    {
        CsvLog log = Table.Open(reading.Cache);
        return reading.Cache.Data((this, how), () =>
        {
            lock (log)
            {
                T result = read(log);
                log.Warnings.ToList().ForEach(reading.Cache.Doubts.Enqueue);
                return result;
            }
        });
    }
}
