using System.Text;
using QueueSim.Model;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Files;

namespace QueueSim.Workbench.Tests.Files;

[Platform(Exclude = "Win")]
public class FolderTests
{
    private Scratch scratch;

    [SetUp]
    public void MakeFolders()
    {
        scratch = new();
        Directory.CreateDirectory(scratch.At("data"));
        scratch.Write("data/times.csv", "time\n1\n2\n");
        File.WriteAllText(Path.Combine(scratch.Outside, "times.csv"), "time\n1\n2\n");
        File.CreateSymbolicLink(scratch.At("near.csv"), "data/times.csv");
        File.CreateSymbolicLink(scratch.At("far.csv"), "../work-private/times.csv");
        File.CreateSymbolicLink(scratch.At("twice.csv"), "far.csv");
        File.CreateSymbolicLink(scratch.At("dangling.csv"), "../work-private/new.csv");
        File.CreateSymbolicLink(scratch.At("ring.csv"), "ring.csv");
        Directory.CreateSymbolicLink(scratch.At("out"), scratch.Outside);

        // On paper this stays inside, but the system goes up from where the link led.
        Directory.CreateSymbolicLink(scratch.At("data/top"), "..");
        File.CreateSymbolicLink(scratch.At("round.csv"), "data/top/../work-private/times.csv");
    }

    [TearDown]
    public void DeleteFolders() => scratch.Dispose();

    [TestCase("data/times.csv")]
    [TestCase("near.csv")]
    [TestCase("../work/data/../data/times.csv")]
    public void A_data_file_in_the_folder_is_read(string file) =>
        Assert.That(Read(file).Policies[0].Model.Stations[0].ByClass[0].Service.Distribution.Mean, Is.EqualTo(1.5));

    [TestCase("../work-private/times.csv")]
    [TestCase("OUTSIDE/times.csv")]
    [TestCase("far.csv")]
    [TestCase("twice.csv")]
    [TestCase("out/times.csv")]
    [TestCase("round.csv")]
    [TestCase("dangling.csv")]
    public void A_path_that_leads_out_is_neither_read_nor_written(string file)
    {
        file = file.Replace("OUTSIDE", scratch.Outside);
        var refused = Throws.TypeOf<InputException>().With.Message.Contain("outside");

        Assert.That(() => Read(file), refused);
        Assert.That(
            () => ScenarioFile.Read(scratch.Folder, file),
            Throws.TypeOf<InputException>().With.Message.Contain("outside")
        );
        Assert.That(
            () => ScenarioFile.Write(scratch.Folder, file, [.. "{}"u8], null),
            Throws.TypeOf<InputException>().With.Message.Contain("outside")
        );
        Assert.That(Directory.GetFiles(scratch.Outside), Has.Length.EqualTo(1));
    }

    [Test]
    public void Only_what_is_inside_is_listed() =>
        Assert.That(scratch.Folder.List(".csv"), Is.EqualTo(new[] { "near.csv", "data/times.csv" }));

    [TestCase("utf-8")]
    [TestCase("utf-16")]
    [TestCase("windows-1252")]
    public void A_file_from_windows_is_read_and_keeps_its_line_ends(string encodingName)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName)
            ?? Encoding.GetEncoding(encodingName);
        File.WriteAllText(scratch.At("café.json"), "{\r\n\"name\": \"café\"\r\n}", encoding);

        var file = ScenarioFile.Read(scratch.Folder, "café.json");
        ScenarioFile.Write(scratch.Folder, "café.json", new Draft("", file.Text + "\n", file).ToBytes(), file);

        Assert.That(file.Text, Is.EqualTo("{\n\"name\": \"café\"\n}"));
        Assert.That(File.ReadAllText(scratch.At("café.json")), Is.EqualTo("{\r\n\"name\": \"café\"\r\n}\r\n"));
    }

    [Test]
    public void The_second_of_two_who_read_a_file_cannot_save_over_the_first()
    {
        scratch.Write("one.json", "{}");
        var read = ScenarioFile.Read(scratch.Folder, "one.json");

        Assert.That(ScenarioFile.Write(scratch.Folder, "one.json", [.. "[]"u8], read), Is.Not.Null);
        Assert.That(ScenarioFile.Write(scratch.Folder, "one.json", [.. "{ }"u8], read), Is.Null);
        Assert.That(File.ReadAllText(scratch.At("one.json")), Is.EqualTo("[]"));
        Assert.That(Directory.GetFiles(scratch.Folder.Root), Has.None.EndWith(".draft"));
    }

    [TestCase("my plan.json", "my plan.json")]
    [TestCase("../../etc/plan", "etc-plan.json")]
    [TestCase("--set $(x)", "set -(x).json")]
    [TestCase("nul", "mynul.json")]
    [TestCase("", "my.json")]
    public void A_typed_name_is_one_file_in_the_folder(string typed, string name) =>
        Assert.That(FileNames.Safe(typed, ".json"), Is.EqualTo(name));

    private Scenario Read(string file) =>
        scratch
            .Folder.Parse(
                Scratch.HalfLoaded.Replace("\"exponential\", \"mean\": 1", $"\"empirical\", \"file\": \"{file}\""),
                "scenario.json"
            )
            .Read();
}
