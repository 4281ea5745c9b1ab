using System.Text;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios.Csv;

public class CsvLayoutTests : LogFiles
{
    private static readonly double[] Clean = [12.5, 1234, 0.25];

    [TestCase("id,talk_time\n1,12.5\n2,1234\n3,0.25\n")]
    [TestCase("id;talk_time\r\n1;12,5\r\n2;1234\r\n3;0,25")]
    [TestCase("id\ttalk_time\r1\t12.5\r2\t1234\r3\t0.25\r")]
    [TestCase("id|talk_time\n1|12.5\r\n2|1.234E+3\n3|.25\n\n\n")]
    [TestCase("sep=;\nid;talk_time\n1;12,5\n2;1.234\n3;0,25\n;\n;\n")]
    [TestCase("talk_time\n12,5\n1\u00A0234\n0,25\n")]
    [TestCase("talk_time,\n12.5,\n\"1,234\",\n0.25,\n")]
    [TestCase("\"id\", \"Talk Time\" \n\"1\", \"12,5\"\n\"2\", \"1234\"\n\"3\", \"0,25\"\n")]
    [TestCase("Talk time\nThe 5\" report, for March\nRows,3\n\nid,TALK_TIME\n1,12.5\n\n  \n2,1234\n,\n3,0.25\n")]
    [TestCase(
        "# Exported: 2026-03-12\nnote,talk_time\n\"two\nlines, "
            + "\"\"quoted\"\"\",12.5\na;b;c,1234\nnote,talk_time\nTotal Oil,0.25\n"
    )]
    public void A_column_reads_the_same_however_the_file_is_laid_out(string text) =>
        Assert.That(Log(text).Numbers("talk_time"), Is.EqualTo(Clean));

    [Test]
    public void A_file_reads_the_same_in_any_encoding([Values(65001, 1200, 1201, 1252)] int page, [Values] bool marked)
    {
        const string Text = "agent;durée €\nZoë;12,5\nÅsa;1234\nNoël;0,25\n";
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        string path = Save([.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]);

        Assert.That(TextDecoding.ReadAllText(path), Is.EqualTo(Text));
        Assert.That(CsvLog.Open(path).Numbers("DURÉE €"), Is.EqualTo(Clean));
    }

    [TestCase("talk\n12.5\n1234\n0.25", null)]
    [TestCase("A report\n\ntalk\n12,5\n1234\n0,25", null)]
    [TestCase("12.5\n1234\n0.25", null)]
    [TestCase("1,12.5\n2,1234\n3,0.25", "2")]
    [TestCase("id,talk\n1,12.5\n2,1234\n3,0.25", "2")]
    public void A_column_needs_no_name_if_it_is_alone_or_numbered(string text, string? column) =>
        Assert.That(Log(text).Numbers(column), Is.EqualTo(Clean));

    [TestCase("id,talk\n1,5\n\n2,n/a\n", 4, "\"n/a\"")]
    [TestCase("Title\n\nid,talk\n1,5\n2,\n", 5, "is empty")]
    [TestCase("id,talk\n\"a\nb\",5\n2,NaN\n", 4, "\"NaN\"")]
    [TestCase("id,talk\n1,5\n2,1e999\n", 3, "\"1e999\"")]
    [TestCase("talk\n5\n#N/A\n", 3, "\"#N/A\"")]
    [TestCase("id,talk\n1,5\n2,6\n3,7,5\n", 4, "\"3,7,5\" has 3 cells")]
    [TestCase("talk,note\n5,a 3\" nail\n6,b\n7,a 4\" nail\n", 2, "quotation mark")]
    [TestCase("talk,note\n5,\"open\n6,b\n", 2, "quotation mark")]
    [TestCase("id,talk\n1,5\n2,6\nTotal,11\n", 4, "sum up")]
    [TestCase("id;talk\n1;500\n2;1.234\n", 3, "decimal or a thousands mark")]
    [TestCase("id,talk\n1,500\n2,\"1,234\"\n", 3, "decimal or a thousands mark")]
    [TestCase("id;talk\n1;1.5\n2;2,5\n", 3, "one mark throughout")]
    [TestCase("id,length\n1,5\n", 1, "The columns are \"id\", \"length\"")]
    [TestCase("talk,talk\n1,5\n", 1, "both called")]
    [TestCase("id,talk\n", 1, "no rows")]
    public void A_fault_is_reported_with_its_file_line_and_content(string text, int line, string words)
    {
        var log = Log(text);
        var problem = ProblemOf(() => log.Numbers("talk"));

        Assert.That((problem.File, problem.Line), Is.EqualTo((log.Path, (long?)line)));
        Assert.That(problem.Message, Does.Contain(words));
    }

    [Test]
    public void Text_in_the_first_row_of_an_unnamed_column_is_not_taken_for_a_header() =>
        Assert.That(ProblemOf(() => Log("talk\nn/a\n5\n").Numbers(null)).Line, Is.EqualTo(2));

    [Test]
    public void Files_that_are_not_logs_are_refused_by_kind()
    {
        Assert.That(
            ProblemOf(() => CsvLog.Open(Save([0x50, 0x4B, 3, 4, 0]))).Message,
            Does.Contain("Save the sheet as CSV")
        );
        Assert.That(ProblemOf(() => CsvLog.Open(Folder)).Message, Does.Contain("folder"));
        Assert.That(
            ProblemOf(() => CsvLog.Open(Path.Combine(Folder, "absent.csv"))).Message,
            Does.Contain("no such file")
        );
        Assert.That(ProblemOf(() => Log("").Numbers("talk")).Message, Does.Contain("empty"));
        Assert.That(
            ProblemOf(() => TextDecoding.ReadAllText(Save(new byte[2 << 20]), 1 << 20)).Message,
            Does.Contain("limit of 1 MB")
        );
    }
}
