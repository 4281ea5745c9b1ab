using QueueSim.Model;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Tests.Editing;

public sealed class EditorTests
{
    private Scratch scratch;
    private Editor editor;

    [SetUp]
    public void MakeFolder() => editor = new((scratch = new()).Folder);

    [TearDown]
    public void DeleteFolder() => scratch.Dispose();

    [TestCase("1,2,3", "[1, 2, 3]")]
    [TestCase("1, 2.5, 90s,", "[1, 2.5, \"90s\"]")]
    [TestCase("1,2,", "[1, 2]")]
    [TestCase("1\t2\r\n3\r\n", "[1, 2, 3]")]
    [TestCase("1,5\n2,5", "[\"1,5\", \"2,5\"]")]
    [TestCase("900, 1,200", "[900, \"1,200\"]")]
    public void A_list_is_not_split_at_what_may_be_a_decimal_comma(string typed, string list)
    {
        Open("{ 'values': [] }");

        editor.Type(BoxKind.Values, new("values"), typed);

        Assert.That(editor.Draft.Text, Does.Contain(list));
    }

    [TestCase("B", "taken")]
    [TestCase("late", "taken")]
    [TestCase("urgent", "taken")]
    [TestCase("bills, refunds", "comma")]
    [TestCase(" ", "needs a name")]
    public void A_name_that_would_confuse_two_parts_is_refused_with_the_reason(string name, string reason)
    {
        Open(
            "{ 'classes': { 'urgent': {} }, 'stations': { 'a': {}, 'b': {} }, "
                + "'policies': [{ 'stations': { 'late': {} } }] }"
        );

        editor.Type(BoxKind.Key, new("stations", "a"), name);

        Assert.That(editor.IsSaved);
        Assert.That(editor.Refusal?.Reason, Does.Contain(reason));
    }

    [Test]
    public void Policies_that_are_no_list_are_none()
    {
        Open("{ 'policies': { 'name': 'two' } }");

        Assert.That(editor.View.PolicyNames, Is.Empty);
    }

    [Test]
    public void A_data_file_with_an_impossible_name_is_bad_input()
    {
        Open(@"{ 'arrivals': { 'type': 'trace', 'file': 'a\u0000b' }, 'service': 1 }");

        Assert.That(() => Subject.Read(scratch.Folder, editor.Draft, default), Throws.InstanceOf<InputException>());
    }

    [TestCase("\r\n")]
    [TestCase("\r")]
    public void A_copy_keeps_the_line_ends(string end)
    {
        Open($"{{{end}}}{end}");

        editor.Save("copy.json");

        Assert.That(File.ReadAllBytes(scratch.At("copy.json")), Is.EqualTo(File.ReadAllBytes(scratch.At("one.json"))));
    }

    [Test]
    public void Neither_a_read_only_file_nor_a_text_past_the_limit_is_written()
    {
        Open("{}");
        editor.Retype("{}" + new string(' ', 500_000));
        Assert.That(() => editor.Save("one.json"), Throws.InstanceOf<InputException>().With.Message.Contains("500 kB"));

        editor.Retype("{ }");
        File.SetAttributes(scratch.At("one.json"), FileAttributes.ReadOnly);
        Assert.That(
            () => editor.Save("one.json"),
            Throws.InstanceOf<InputException>().With.Message.Contains("read-only")
        );
        File.SetAttributes(scratch.At("one.json"), FileAttributes.Normal);
    }

    private void Open(string text)
    {
        scratch.Write("one.json", text.Replace('\'', '"'));
        editor.Open("one.json");
    }
}
