using System.IO.Compression;
using System.Text;
using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios.Csv;

/// <summary>Three calls over three days, as one system after another exports them.</summary>
public class CsvExportTests : LogFiles
{
    private const string Plain = "at,talk\n2026-03-30 09:58:10,61\n2026-03-31 09:58:21,98\n2026-04-01 10:00:53,85\n";

    private static readonly double[] Times = [0, 86411, 172963];
    private static readonly double[] Talks = [61, 98, 85];

    [TestCase("at,talk\n20260330095810,61\n20260331095821,98\n20260401100053,85")]
    [TestCase("at,talk\n20260330T095810Z,61\n20260331T095821Z,98\n20260401T100053Z,85")]
    [TestCase("at,talk\n20260330 09:58:10,61\n20260331 09:58:21,98\n20260401 10:00:53,85")]
    [TestCase("at,talk\n20260330095810000,61\n20260331095821000,98\n20260401100053000,85")]
    [TestCase("date,at,talk\n20260330,09:58:10,61\n20260331,09:58:21,98\n20260401,10:00:53,85")]
    [TestCase("date,at,talk\n260330,09:58:10,61\n260331,09:58:21,98\n260401,10:00:53,85")]
    [TestCase("Datum;at;talk\n300326;09:58:10;61\n310326;09:58:21;98\n10426;10:00:53;85")]
    [TestCase("at,talk,callDate\n09:58:10,61,03302026\n09:58:21,98,03312026\n10:00:53,85,04012026")]
    [TestCase("date,at,talk\n46111,09:58:10,61\n46112,09:58:21,98\n46113,10:00:53,85")]
    [TestCase("date,at,talk\n20260330,095810,61\n20260331,095821,98\n20260401,100053,85")]
    [TestCase("\"a\nt\",\"talk\n\"\n2026-03-30 09:58:10,61\n2026-03-31 09:58:21,98\n2026-04-01 10:00:53,85")]
    [TestCase("at,n,talk\n2026-03-30 09:58:10,\"a,\nb\",61\n2026-03-31 09:58:21,,98\n2026-04-01 10:00:53,,85")]
    [TestCase("at     talk\n-----  ----\n2026-03-30 09:58:10   61\n2026-03-31 09:58:21   98\n2026-04-01 10:00:53   85")]
    [TestCase("date at talk\n2026-03-30 09:58:10 61\n2026-03-31 09:58:21 98\n2026-04-01 10:00:53 85")]
    [TestCase("  at   talk\n   0,0   61,0\n  86411,0   98,0\n 172963,0   85,0")]
    public void The_calls_read_the_same(string text) => AssertCalls(Log(text));

    [Test]
    public void A_gzip_file_reads_as_its_content_within_the_same_limits()
    {
        byte[] packed = Packed(Plain);
        AssertCalls(CsvLog.Open(Save(packed)));
        AssertCalls(CsvLog.Open(Save([.. Packed(Plain[..31]), .. Packed(Plain[31..])])));

        string bomb = Save(Packed(new string('\n', 1 << 20)));
        Assert.That(ProblemOf(() => _ = new CsvSource(bomb, maxBytes: 1 << 19)).Message, Does.Contain("once unpacked"));
        Assert.That(ProblemOf(() => _ = new CsvSource(bomb, maxLines: 1000)).Message, Does.Contain("lines"));
        Assert.That(ProblemOf(() => CsvLog.Open(Save(packed[..^12]))).Message, Does.Contain("cut short"));
    }

    [Test]
    public void A_workbook_gives_its_dates_its_durations_and_its_row_numbers()
    {
        static string Text(string text) => $"<c t='inlineStr'><is><t>{text}</t></is></c>";
        static string Day(double days, int style) => FormattableString.Invariant($"<c s='{style}'><v>{days}</v></c>");
        string calls = string.Concat(
            Times.Zip(Talks, (at, talk) =>
                $"<row>{Day(46111 + (35890 + at) / 86400, 1)}{Day(talk / 86400, 2)}{Text("a, \"b\"")}</row>"
            )
        );
        string path = Save(
            Workbook(
                $"<row>{Text("Notes")}</row>",
                $"<row>{Text("Calls")}</row><row>{Text("at")}{Text("talk")}{Text("note")}</row>{calls}"
            )
        );
        var log = CsvLog.Open(path, new() { Sheet = "s2" });

        AssertCalls(log);
        Assert.That(ProblemOf(() => log.Numbers("note")).Line, Is.EqualTo(3));
        Assert.That(ProblemOf(() => CsvLog.Open(path)).Message, Does.Contain("several sheets").And.Contain("\"S2\""));
    }

    [TestCase("day,at\nMon,09:00\nTue,09:00", "may be the day")]
    [TestCase("day,at\n1,09:00\n2,09:00", "may be the day")]
    [TestCase("x,at\n260330,09:00\n260330,09:01\n260331,09:00\n260331,09:01", "may be the day")]
    [TestCase("date,at\n2026-03-30,500\n2026-03-31,400", "may be the day")]
    [TestCase("date,at\n010326,09:00\n020326,09:00", "dateOrder")]
    [TestCase("at\n2026-03-30 09:00\n1970-01-01 01:00", "no date")]
    [TestCase("date,at\n2026-03-30,09:00\n1900-01-01,09:00", "\"date!=1900-01-01\"")]
    [TestCase("at\n1.77332E+12\n1.77333E+12", "lost its last digits")]
    [TestCase("at  talk  n\n1   5   1\n2       1\n3   6   1", "which is empty")]
    public void What_could_fold_or_scatter_the_days_is_refused(string text, string words) =>
        Assert.That(ProblemOf(() => Log(text).Arrivals("at", 1)).Message, Does.Contain(words));

    [TestCase("day,at\n1,09:00\n3,09:00", "day", 172800)]
    [TestCase("day,at\n1,09:00\n3,09:01", "none", 60)]
    [TestCase("date,at\n2026-03-30,500\n2026-03-31,400", "date", 86300)]
    public void The_column_of_dates_may_be_named(string text, string date, double span) =>
        Assert.That(CsvLog.Open(Save(text), new() { Date = date }).Arrivals("at", 1).Times[^1], Is.EqualTo(span));

    [TestCase("at\n2026-10-25 02:40\n2026-10-25 02:55\n2026-10-25 02:05\n2026-10-25 03:10", "summer time")]
    [TestCase("at\n2026-11-01 02:10\n2026-11-01 01:20\n2026-11-01 01:25\n2026-11-01 00:10", "summer time")]
    [TestCase("at\n2026-03-30 09:00\n2026-03-30 09:05\n2026-03-30 09:10\n2062-03-30 09:15", "more than a year")]
    [TestCase("at\n9:00\n12:00\n16:00\n9:10\n13:00\n16:30", "2 times")]
    [TestCase("at\n09:00-09:30\n09:30-10:00", "ranges")]
    [TestCase("at,time\n2026-03-30,09:00\n2026-03-31,09:05", "only dates")]
    [TestCase("opened,closed,at\n2026-03-30,2026-04-02,09:00\n2026-03-31,2026-04-09,09:05", "and not from")]
    public void What_may_be_misread_gets_a_warning(string text, string words)
    {
        var log = Log(text);
        log.Arrivals("at", 1);
        Assert.That(log.Warnings.Single(), Does.Contain(words));
    }

    [TestCase("at\n2026-10-25 02:55+02:00\n2026-10-25 02:05+01:00")]
    [TestCase("at\n2026-10-25 14:40\n2026-10-25 14:55\n2026-10-25 14:05\n2026-10-25 15:10")]
    [TestCase("at,end,tag\n09:00,2026-03-30 09:03,red\n09:05,2026-03-30 09:09,blue")]
    [TestCase("id,at\n100101,09:00\n100102,09:05\n100103,09:10")]
    [TestCase("date,at\n2026-03-30,500\n2026-03-31,90000")]
    public void An_ordinary_log_gets_none(string text)
    {
        var log = Log(text);
        log.Arrivals("at", 1);
        Assert.That(log.Warnings, Is.Empty);
    }

    [TestCase("1:01:00\n1:38:00\n25:10:00", new[] { 61, 98, 1510 })]
    [TestCase("1:01\n1:38\n25:10:00", new[] { 61, 98, 1510 })]
    [TestCase("0:01:01\n0:01:38\n0:25:00", new[] { 61, 98, 1500 })]
    [TestCase("1:01\n59:10\n1:00:00", new[] { 61, 3550, 3600 })]
    public void Minutes_and_seconds_survive_a_spreadsheet(string cells, int[] seconds) =>
        Assert.That(Log("talk (mm:ss)\n" + cells).Durations(null, 1), Is.EqualTo(seconds));

    [Test]
    public void A_word_for_nothing_is_an_empty_cell_and_its_cure_works([Values("N/A", "NULL", "-", "")] string word)
    {
        string path = Save($"id,talk\n1,5\n2,{word}\n3,7");

        Assert.That(
            ProblemOf(() => CsvLog.Open(path).Durations("talk", 1)).Message,
            Does.Contain("is empty").And.Contain("\"where\": \"talk!=\"")
        );
        Assert.That(CsvLog.Open(path, new() { Where = ["talk!="] }).Durations("talk", 1), Is.EqualTo(new[] { 5, 7 }));
    }

    [TestCase(new[] { "queue=SALES" }, new[] { 1, 3 })]
    [TestCase(new[] { "queue=sales", "queue=lost or found" }, new[] { 1, 3, 4 })]
    [TestCase(new[] { "queue!=sales", "wait != 0" }, new[] { 4 })]
    [TestCase(new[] { "queue!=sales or wait!=0" }, new[] { 2, 3, 4 })]
    public void Conditions_pick_the_rows(string[] where, int[] ids)
    {
        string path = Save("id,queue,wait\n1,Sales,0:00:00\n2,queue,0.0\n3,sales,4\n4,lost or found,7");
        Assert.That(CsvLog.Open(path, new() { Where = where }).Numbers("id"), Is.EqualTo(ids));
    }

    [Test]
    public void A_value_that_a_condition_just_misses_gets_a_warning()
    {
        var log = CsvLog.Open(Save("id,q\n1,sales\n2,Sales.\n3,support"), new() { Where = ["q=sales"] });

        Assert.That(log.Numbers("id"), Is.EqualTo(new[] { 1 }));
        Assert.That(log.Warnings.Single(), Does.Contain("\"Sales.\""));
    }

    [Test]
    public void A_condition_that_no_row_meets_names_the_values() =>
        Assert.That(
            ProblemOf(() => CsvLog.Open(Save("id,q\n1,a\n2,b"), new() { Where = ["q=c"] }).Numbers("id")).Message,
            Does.Contain("holds \"a\", \"b\"")
        );

    [Test]
    public void A_long_column_is_kept_on_disk_and_reads_back_in_any_order()
    {
        const int Count = 1_200_000;
        var spool = Spool<double>.Of(Enumerable.Range(0, Count).Select(i => i / 2.0));
        var random = new Random(1);
        int[] places = [0, Count - 1, .. Enumerable.Range(0, 500).Select(_ => random.Next(Count))];
        var law = LongSequence.LawOf(spool.Settled()).Distribution;

        Assert.That(spool.Settled(), Is.SameAs(spool));
        Assert.That(places.Select(i => spool[i]), Is.EqualTo(places.Select(i => i / 2.0)));
        Assert.That(spool.Index().All(each => each.Item == each.Index / 2.0));
        Assert.That((law.Minimum, law.Maximum), Is.EqualTo((0, (Count - 1) / 2.0)));
        Assert.That(law.Mean, Is.EqualTo((Count - 1) / 4.0).Within(1e-6));
    }

    private static void AssertCalls(CsvLog log)
    {
        Assert.That(log.Arrivals("at", 1).Times, Is.EqualTo(Times));
        Assert.That(log.Durations("talk", 1), Is.EqualTo(Talks));
    }

    private static byte[] Packed(string text)
    {
        using var bytes = new MemoryStream();
        using (var zip = new GZipStream(bytes, CompressionMode.Compress))
        {
            zip.Write(Encoding.UTF8.GetBytes(text));
        }

        return bytes.ToArray();
    }

    // The least that is a workbook. Style 1 is a date with its time, and style 2 is h:mm:ss.
    private static byte[] Workbook(params string[] sheets)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string Each(Func<int, string> text) => string.Concat(Enumerable.Range(1, sheets.Length).Select(text));
        string Link(string id, string type, string to) =>
            $"<Relationship Id='{id}' Type='{Links}/{type}' Target='{to}'/>";
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry(name).Open());
                part.Write(xml);
            }

            string names = Each(n => $"<sheet name='S{n}' sheetId='{n}' r:id='r{n}'/>");
            Add("xl/workbook.xml", $"<workbook {Main} xmlns:r='{Links}'><sheets>{names}</sheets></workbook>");
            Add(
                "xl/_rels/workbook.xml.rels",
                "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                    + Each(n => Link($"r{n}", "worksheet", $"worksheets/sheet{n}.xml"))
                    + Link("s", "styles", "styles.xml")
                    + "</Relationships>"
            );
            Add(
                "xl/styles.xml",
                $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf "
                    + "numFmtId='21'/></cellXfs></styleSheet>"
            );
            foreach (var (index, rows) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{index + 1}.xml",
                    $"<worksheet {Main}><sheetData>{rows}</sheetData></worksheet>"
                );
            }
        }

        return bytes.ToArray();
    }
}
